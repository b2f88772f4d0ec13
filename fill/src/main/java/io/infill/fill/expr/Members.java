package io.infill.fill.expr;

import io.infill.engine.DataType;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The constants of an IN list, as sorted values of the type that is looked for. */
public final class Members {
  private static final int TEXT_BYTES = 48;

  private final Types types;
  private final Expr value;
  private final Memory memory;
  private final List<byte[]> texts = new ArrayList<>();
  private long[] codes = new long[4];
  private int size;
  private long textBytes;
  private boolean hasNull;

  /** Starts the list in which a value is looked for. */
  public Members(Context context, Types types, Expr value) {
    this.types = types;
    this.value = value;
    memory = context.memory("an IN list");
  }

  public void add(Expr constant) {
    DataType type = value.type();
    Vector member = Literal.valueOf(types.toward(constant, type), "A member of an IN list");
    hasNull |= member.isNull(0);
    if (member.isNull(0) || Literal.isUntyped(value)) {
      return;
    }
    Types.common(type, member.type());
    if (member.isText()) {
      texts.add(member.text(0));
      textBytes += TEXT_BYTES + member.text(0).length;
    } else {
      addNumber(member);
    }
    memory.hold(textBytes + (long) Long.BYTES * codes.length);
  }

  /** The nearest value of the type is the only one that can equal a number. */
  private void addNumber(Vector member) {
    Vector nearest = Vector.constant(value.type());
    if (nearest.isReal()) {
      nearest.setReal(0, member.real(0));
    } else {
      nearest.set(0, member.isReal() ? (long) member.real(0) : member.bits(0));
    }
    if (nearest.compare(0, member, 0) == 0) {
      codes = size == codes.length ? Arrays.copyOf(codes, 2 * size) : codes;
      codes[size++] = nearest.code(0);
    }
  }

  /** Ends the list. */
  public Members sorted() {
    Arrays.sort(codes, 0, size);
    texts.sort(Arrays::compareUnsigned);
    return this;
  }

  /**
   * Returns the test of a value of the list's type. It is null where that is, or where only a NULL
   * member could match.
   */
  public Expr test(Expr sought) {
    return Call.ofCells(
        "IN",
        DataType.BOOLEAN,
        List.of(sought),
        this,
        (in, row, out) -> {
          boolean found =
              in[0].isText()
                  ? Collections.binarySearch(texts, in[0].text(row), Arrays::compareUnsigned) >= 0
                  : Arrays.binarySearch(codes, 0, size, in[0].code(row)) >= 0;
          out.set(row, found ? 1 : 0, found || !hasNull ? Vector.STORED : Vector.NULL);
        });
  }

  public boolean hasNull() {
    return hasNull;
  }

  /** Returns the members of a list of integers or times, in order and perhaps repeated. */
  public long[] integers() {
    return Arrays.copyOf(codes, size);
  }

  /** Returns the members of a list of texts, in order and perhaps repeated. */
  public List<byte[]> texts() {
    return texts;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Members that
        && hasNull == that.hasNull
        && Arrays.equals(codes, 0, size, that.codes, 0, that.size)
        && Arrays.deepEquals(texts.toArray(), that.texts.toArray());
  }

  @Override
  public int hashCode() {
    return size + texts.size();
  }
}
