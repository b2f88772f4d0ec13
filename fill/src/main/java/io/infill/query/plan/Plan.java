package io.infill.query.plan;

import io.infill.engine.DataType;
import io.infill.query.aggregate.AggregateCall;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Slot;
import io.infill.query.run.Context;
import io.infill.query.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A step that gives rows; immutable. There is no optimiser apart: whoever builds a plan asks a step
 * for a condition, an order or a summary, and the step does what it can with it or hands it down.
 */
public interface Plan {
  List<DataType> types();

  /** Returns the steps that it reads. */
  List<Plan> inputs();

  /** Returns its line of EXPLAIN. */
  String describe();

  /** Starts the rows. A column that is not {@code needed} may come as null. */
  Chunks open(Context context, BitSet needed);

  /** Returns the rows for which a condition is true, in the same order. */
  default Plan where(Expr condition) {
    return Filter.of(this, condition);
  }

  /** Returns the same rows in an order, if that takes no sorting. */
  default @Nullable Plan inOrder(List<SortKey> keys) {
    return keys.isEmpty() ? this : null;
  }

  /** Returns the rows in an order; those past a limit may be left out. Ties keep their order. */
  default Plan sorted(List<SortKey> keys, long limit) {
    Plan ordered = inOrder(keys);
    return ordered != null ? ordered.first(limit) : new Sort(this, keys, limit);
  }

  /** Returns a plan that may leave out the rows past a limit. */
  default Plan first(long limit) {
    return about(limit);
  }

  /** Returns a plan of all the rows, of which not many more than a limit will be read. */
  default Plan about(long limit) {
    return this;
  }

  /**
   * Cuts the rows into consecutive parts that threads can read at once. Rows that are equal in some
   * expressions, if there are any, stay in one part. The parts never depend on timing.
   */
  default List<Plan> split(List<Expr> together) {
    return List.of(this);
  }

  /**
   * Returns rows of some keys and then the states of some aggregates, if those can be had without
   * reading each row. A group may come in several rows, which keep this plan's order.
   */
  default @Nullable Plan summarize(List<Expr> keys, List<AggregateCall> calls) {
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
  default Plan with(List<Expr> more) {
    return Project.of(this, Plans.joined(Slot.all(types()), more));
  }
}
