package io.infill.fill.expr;

import io.infill.engine.DataType;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** A typed expression over the columns of some rows; immutable. Equal ones give equal values. */
public sealed interface Expr permits Slot, Literal, Call, Late {
  DataType type();

  Vector eval(Chunk rows);

  default List<Expr> args() {
    return List.of();
  }

  /** Returns how many parts it has, counting a shared one each time. */
  default long size() {
    return 1;
  }

  /** Returns whether it has a {@link Late} part. */
  default boolean isLate() {
    return false;
  }

  /** Returns the expression with each column replaced. */
  Expr over(IntFunction<Expr> columns);

  /** Adds the columns that it reads to a set, and returns the set. */
  default BitSet reads(BitSet columns) {
    for (Expr arg : args()) {
      arg.reads(columns);
    }
    return columns;
  }

  default BitSet reads() {
    return reads(new BitSet());
  }

  /** Returns whether it reads only columns that pass a test. */
  default boolean readsOnly(IntPredicate test) {
    for (Expr arg : args()) {
      if (!arg.readsOnly(test)) {
        return false;
      }
    }
    return !(this instanceof Slot slot) || test.test(slot.index());
  }

  default boolean isCall(String name) {
    return false;
  }

  default boolean isSlot(int index) {
    return this instanceof Slot slot && slot.index() == index;
  }

  /** Returns the rows for which a condition is true. */
  default Chunk filter(Chunk rows) {
    Vector holds = eval(rows);
    int size = rows.size();
    if (holds.isConstant()) {
      return holds.isTrue(0) ? rows : rows.select(new int[0], 0);
    }
    int[] kept = new int[size];
    int count = 0;
    for (int row = 0; row < size; row++) {
      kept[count] = row;
      count += holds.mark(row) & (int) holds.bits(row) & 1;
    }
    return count == size ? rows : rows.select(kept, count);
  }

  static Vector[] eval(List<Expr> all, Chunk rows) {
    Vector[] values = new Vector[all.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = all.get(i).eval(rows);
    }
    return values;
  }

  static List<DataType> types(List<? extends Expr> all) {
    DataType[] types = new DataType[all.size()];
    for (int i = 0; i < types.length; i++) {
      types[i] = all.get(i).type();
    }
    return List.of(types);
  }

  static List<Expr> over(List<Expr> all, IntFunction<Expr> columns) {
    List<Expr> replaced = new ArrayList<>(all.size());
    for (Expr each : all) {
      replaced.add(each.over(columns));
    }
    return replaced;
  }

  /** Returns some columns together with those that some expressions read, in a new set. */
  static BitSet reads(List<Expr> all, BitSet columns) {
    BitSet more = (BitSet) columns.clone();
    all.forEach(each -> each.reads(more));
    return more;
  }
}
