package io.infill.fill.expr;

import io.infill.engine.DataType;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A column of the rows. */
public record Slot(int index, DataType type) implements Expr {
  /** Returns the columns in [from, to) of rows that have these types. */
  public static List<Expr> range(List<DataType> types, int from, int to) {
    List<Expr> slots = new ArrayList<>(to - from);
    for (int i = from; i < to; i++) {
      slots.add(new Slot(i, types.get(i)));
    }
    return slots;
  }

  public static List<Expr> all(List<DataType> types) {
    return range(types, 0, types.size());
  }

  @Override
  public Vector eval(Chunk rows) {
    return rows.column(index);
  }

  @Override
  public Expr over(IntFunction<Expr> columns) {
    return columns.apply(index);
  }

  @Override
  public BitSet reads(BitSet columns) {
    columns.set(index);
    return columns;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Slot slot && slot.index == index && slot.type == type;
  }

  @Override
  public int hashCode() {
    return index;
  }

  @Override
  public String toString() {
    return "#" + index;
  }
}
