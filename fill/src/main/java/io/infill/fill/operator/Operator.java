package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A step that gives the rows of a plan in one run; immutable. The rules ask a step for a condition,
 * an order or a summary, and the step does what it can with it or hands it down.
 */
public interface Operator {
  List<DataType> types();

  /** Returns the steps that it reads. */
  List<Operator> inputs();

  /** Returns its line of EXPLAIN. */
  String describe();

  /** Returns the rule that this step stands for, if it is a shortcut. */
  default @Nullable Rule rule() {
    return null;
  }

  /** Starts the rows. A column that is not {@code needed} may come as null. */
  Chunks open(Context context, BitSet needed);

  /** Returns the rows for which a condition is true, in the same order. */
  default Operator where(Expr condition) {
    return FilterOperator.of(this, condition);
  }

  /** Returns the same rows in an order, if that takes no sorting. */
  default @Nullable Operator inOrder(List<SortKey> keys) {
    return keys.isEmpty() ? this : null;
  }

  /** Returns the rows in an order; those past a limit may be left out. Ties keep their order. */
  default Operator sorted(List<SortKey> keys, long limit) {
    Operator ordered = inOrder(keys);
    return ordered != null ? ordered.first(limit) : new SortOperator(this, keys, limit);
  }

  /** Returns a plan that may leave out the rows past a limit. */
  default Operator first(long limit) {
    return about(limit);
  }

  /** Returns the rows after an offset, up to a limit. */
  default Operator page(long offset, long limit) {
    return new LimitOperator(this, offset, limit);
  }

  /** Returns a plan of all the rows, of which not many more than a limit will be read. */
  default Operator about(long limit) {
    return this;
  }

  /**
   * Cuts the rows into consecutive parts that threads can read at once. Rows that are equal in some
   * expressions, if there are any, stay in one part. The parts never depend on timing.
   */
  default List<Operator> split(List<Expr> together) {
    return List.of(this);
  }

  /**
   * Returns rows of some keys and then the states of some aggregates, if those can be had without
   * reading each row. A group may come in several rows, which keep this plan's order.
   */
  default @Nullable Operator summarize(List<Expr> keys, List<AggregateCall> calls) {
    return null;
  }

  default int width() {
    return types().size();
  }

  default Expr slot(int column) {
    return new Slot(column, types().get(column));
  }

  /** Returns the set of all its columns. */
  default BitSet all() {
    BitSet all = new BitSet();
    all.set(0, width());
    return all;
  }

  /** Returns the rows with more columns, which are computed. */
  default Operator with(List<Expr> more) {
    return ProjectOperator.of(this, Lists.joined(Slot.all(types()), more));
  }
}
