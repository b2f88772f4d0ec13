package io.infill.fill.vector;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.math.Numbers;
import io.infill.fill.text.ValueText;
import java.util.Arrays;

/**
 * The cells of one column in some rows: each is null, stored, or made by a fill. A constant holds
 * one cell for any number of rows. Only whoever makes a vector writes to it, and only until it is
 * handed on, so readers may keep it. The public {@code Cells} is a view of one, whose maker may
 * write to it again for the next batch.
 */
public final class Vector {
  /** The marks of cells. The AND of some operands' marks is the mark of their result. */
  public static final byte NULL = 0;

  public static final byte FILLED = 1;
  public static final byte STORED = 3;

  private static final long[] NO_BITS = {};
  private static final byte[][] NO_TEXTS = {};
  private static final byte[] NO_TEXT = {};
  private static final byte[] ALL_STORED = {STORED};
  private static final int TEXT_OVERHEAD = 24;

  private final DataType type;
  private final boolean isText;
  private final boolean isDouble;
  private final boolean isFloat;

  // A row AND a mask is its index: the mask is 0 where one entry serves all rows, else -1.
  private final int mask;
  private final int markMask;

  private long[] bits;
  private byte[][] texts;
  private byte[] marks;

  private Vector(DataType type, long[] bits, byte[][] texts, int mask, byte[] marks, int markMask) {
    this.type = type;
    this.bits = bits;
    this.texts = texts;
    this.mask = mask;
    this.marks = marks;
    this.markMask = markMask;
    isText = type.isBytes();
    isDouble = type == DataType.DOUBLE;
    isFloat = type == DataType.FLOAT;
  }

  /** Returns cells to write to, all null. */
  public static Vector allocate(DataType type, int rows) {
    return make(type, rows, -1);
  }

  /** Returns a constant null, which a write to row 0 makes another constant. */
  public static Vector constant(DataType type) {
    return make(type, 1, 0);
  }

  /** Returns a constant, given as its {@linkplain DataType bits}. */
  public static Vector constant(DataType type, long bits) {
    return new Vector(type, new long[] {bits}, NO_TEXTS, 0, ALL_STORED, 0);
  }

  public static Vector constant(DataType type, byte[] text) {
    return new Vector(type, NO_BITS, new byte[][] {text}, 0, ALL_STORED, 0);
  }

  private static Vector make(DataType type, int rows, int mask) {
    return type.isBytes()
        ? new Vector(type, NO_BITS, new byte[rows][], mask, new byte[rows], mask)
        : new Vector(type, new long[rows], NO_TEXTS, mask, new byte[rows], mask);
  }

  /** Takes over an array of stored values. */
  public static Vector of(DataType type, long[] bits) {
    return new Vector(type, bits, NO_TEXTS, -1, ALL_STORED, 0);
  }

  /** Takes over the results of a function that is null or filled where an operand is. */
  public static Vector of(DataType type, long[] bits, Vector left, Vector right) {
    if (left.isAllStored() || right.isAllStored()) {
      Vector other = left.isAllStored() ? right : left;
      return new Vector(type, bits, NO_TEXTS, -1, other.marks, other.markMask);
    }
    byte[] marks = new byte[bits.length];
    for (int row = 0; row < marks.length; row++) {
      marks[row] = (byte) (left.mark(row) & right.mark(row));
    }
    return new Vector(type, bits, NO_TEXTS, -1, marks, -1);
  }

  public DataType type() {
    return type;
  }

  public boolean isText() {
    return isText;
  }

  public boolean isReal() {
    return isDouble || isFloat;
  }

  public boolean isConstant() {
    return mask == 0;
  }

  /** Returns true only if no cell is null or filled; false tells nothing. */
  public boolean isAllStored() {
    return markMask == 0 && marks[0] == STORED;
  }

  /** Returns true only if every cell is null; false tells nothing. */
  public boolean isAllNull() {
    return markMask == 0 && marks[0] == NULL;
  }

  public byte mark(int row) {
    return marks[row & markMask];
  }

  public boolean isNull(int row) {
    return mark(row) == NULL;
  }

  /** Returns whether a BOOLEAN is true, and neither false nor null. */
  public boolean isTrue(int row) {
    return !isNull(row) && bits(row) != 0;
  }

  /** Returns the {@linkplain DataType bits} of a cell; those of a null mean nothing. */
  public long bits(int row) {
    return bits[row & mask];
  }

  /** Returns any number as the nearest double. */
  public double real(int row) {
    long value = bits(row);
    return isDouble
        ? Double.longBitsToDouble(value)
        : isFloat ? Float.intBitsToFloat((int) value) : (double) value;
  }

  public boolean isNaN(int row) {
    return isReal() && Double.isNaN(real(row));
  }

  /** Returns the bytes of a cell that is not null. */
  public byte[] text(int row) {
    return texts[row & mask];
  }

  public String string(int row) {
    return new String(text(row), UTF_8);
  }

  /** Returns a number that sorts as a cell of bits does: the two zeros as one, and NaN last. */
  public long code(int row) {
    if (!isReal()) {
      return bits(row);
    }
    long raw = Double.doubleToLongBits(real(row) + 0.0);
    return raw ^ ((raw >> 63) >>> 1);
  }

  /** Orders two cells of like types that are not null. Numbers are compared exactly. */
  public int compare(int row, Vector other, int otherRow) {
    if (isText) {
      byte[] mine = text(row);
      byte[] theirs = other.text(otherRow);
      return mine == theirs ? 0 : Arrays.compareUnsigned(mine, theirs);
    } else if (isReal() == other.isReal()) {
      return Long.compare(code(row), other.code(otherRow));
    } else if (isReal()) {
      return -other.compare(otherRow, this, row);
    }
    return other.isNaN(otherRow) ? -1 : Numbers.compare(bits(row), other.real(otherRow));
  }

  /** Returns whether two cells are equal, or both null. */
  public boolean same(int row, Vector other, int otherRow) {
    return (isNull(row) || other.isNull(otherRow))
        ? isNull(row) == other.isNull(otherRow)
        : compare(row, other, otherRow) == 0;
  }

  public void set(int row, long value) {
    set(row, value, STORED);
  }

  public void set(int row, long value, int mark) {
    bits[row] = value;
    marks[row] = (byte) mark;
  }

  public void setReal(int row, double value) {
    set(row, isFloat ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value));
  }

  public void setText(int row, byte[] value, int mark) {
    texts[row] = value;
    marks[row] = (byte) mark;
  }

  public void setMark(int row, int mark) {
    marks[row] = (byte) mark;
  }

  public void set(int row, Vector source, int sourceRow) {
    marks[row] = source.mark(sourceRow);
    if (isText) {
      texts[row] = source.text(sourceRow);
    } else {
      bits[row] = source.bits(sourceRow);
    }
  }

  /** Empties a cell, and lets go of its text. */
  public void setNull(int row) {
    marks[row] = NULL;
    if (isText) {
      texts[row] = NO_TEXT;
    }
  }

  /** Sets consecutive cells to stored values, from the bits in [from, to) of an array. */
  public void setStored(int row, long[] values, int from, int to) {
    System.arraycopy(values, from, bits, row, to - from);
    Arrays.fill(marks, row, row + to - from, STORED);
  }

  /** Sets consecutive cells to those in [from, to) of another vector. */
  public void set(int row, Vector source, int from, int to) {
    int end = row + to - from;
    if (source.markMask == 0) {
      Arrays.fill(marks, row, end, source.marks[0]);
    } else {
      System.arraycopy(source.marks, from, marks, row, to - from);
    }
    if (source.mask != 0) {
      System.arraycopy(
          isText ? source.texts : source.bits, from, isText ? texts : bits, row, to - from);
    } else if (isText) {
      Arrays.fill(texts, row, end, source.texts[0]);
    } else {
      Arrays.fill(bits, row, end, source.bits[0]);
    }
  }

  /** Makes room for so many rows in a vector that was allocated; the new cells are null. */
  public void grow(int rows) {
    if (rows > marks.length) {
      marks = Arrays.copyOf(marks, rows);
      bits = isText ? bits : Arrays.copyOf(bits, rows);
      texts = isText ? Arrays.copyOf(texts, rows) : texts;
    }
  }

  /** Makes an array the stored values of a vector that was allocated, without copying it. */
  public void takeOver(long[] values) {
    bits = values;
    marks = new byte[values.length];
    Arrays.fill(marks, STORED);
  }

  /** Returns the bits of a vector that is no constant, uncopied. */
  public long[] array() {
    return bits;
  }

  /** Returns the same cells under another type that is stored alike. */
  public Vector as(DataType other) {
    return other == type ? this : new Vector(other, bits, texts, mask, marks, markMask);
  }

  /** Returns one cell as a constant. */
  public Vector cell(int row) {
    Vector cell = constant(type);
    cell.set(0, this, row);
    return cell;
  }

  /** Returns the cells in [from, to). */
  public Vector slice(int from, int to) {
    if (isConstant()) {
      return this;
    }
    return new Vector(
        type,
        isText ? bits : Arrays.copyOfRange(bits, from, to),
        isText ? Arrays.copyOfRange(texts, from, to) : texts,
        -1,
        markMask == 0 ? marks : Arrays.copyOfRange(marks, from, to),
        markMask);
  }

  /** Returns the cells of some rows. */
  public Vector gather(int[] rows, int count) {
    if (isConstant()) {
      return this;
    } else if (!isText && markMask == 0) {
      long[] picked = new long[count];
      for (int i = 0; i < count; i++) {
        picked[i] = bits[rows[i]];
      }
      return new Vector(type, picked, texts, -1, marks, 0);
    }
    return gatherOrNull(rows, count);
  }

  /** Does the same, and gives null for the row -1. */
  public Vector gatherOrNull(int[] rows, int count) {
    if (isAllNull()) {
      return constant(type);
    }
    Vector picked = allocate(type, count);
    for (int i = 0; i < count; i++) {
      if (rows[i] >= 0) {
        picked.set(i, this, rows[i]);
      }
    }
    return picked;
  }

  /** Returns about how many bytes the texts in [from, to) take; one that repeats counts once. */
  public long textBytes(int from, int to) {
    long bytes = 0;
    byte[] last = null;
    for (int row = from; isText && row < (isConstant() ? Math.min(to, from + 1) : to); row++) {
      byte[] text = text(row);
      if (text != last && text != null && !isNull(row)) {
        bytes += TEXT_OVERHEAD + text.length;
        last = text;
      }
    }
    return bytes;
  }

  /** Spells a cell that is not null so that {@link ValueText} reads it back. */
  public String spell(int row) {
    return isText ? ValueText.format(type, text(row)) : ValueText.format(type, bits(row));
  }
}
