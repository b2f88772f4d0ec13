package io.infill.spark;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.Cells;
import io.infill.spark.store.Slice;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How series make rows. The rows of one <em>unit</em>, a series or a table's device, come from one
 * query, and have the times of its <em>anchor</em>: that series, or the device's row series.
 */
interface Layout extends Serializable {
  /** The series behind one unit's columns. */
  interface Unit {
    /** Returns the one cell of a path or a tag. */
    Cells key(Output output);

    /** Returns the series of an attribute or of a queried column, if there is one. */
    @Nullable Series series(Output output);
  }

  /** Returns every column, hidden ones included. */
  List<Output> outputs();

  /** Returns whether a column is left out of the schema, though a query may name it. */
  default boolean isHidden(Output output) {
    return false;
  }

  List<Series> anchors(Snapshot schema);

  /** Returns what finds the unit of an anchor. */
  Function<Series, Unit> units(Snapshot schema);

  /** Refuses a unit whose columns the request does not suit. */
  void requireSuits(Request request, Series anchor, List<Output> outputs);

  /** Adds what a task needs besides the series that exist. */
  default void complete(Slice slice, Series anchor, Unit unit, List<Output> outputs) {}
}
