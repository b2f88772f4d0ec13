package io.infill.spark;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.detached.SeriesChoice;
import io.infill.fill.Cells;
import io.infill.fill.ops.Policy;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How series make rows. The rows of one <em>unit</em>, a series or a table's device, come from one
 * query, and have the times of its <em>anchor</em>: that series, or the device's row series.
 */
interface RowLayout extends Serializable {
  /** The series behind one unit's columns. */
  interface Unit {
    /** Returns the one cell of a path or a tag. */
    Cells key(LoadColumn output);

    /** Returns the series of an attribute or of a queried column, if there is one. */
    @Nullable Series series(LoadColumn output);
  }

  /** Returns every column, hidden ones included. */
  List<LoadColumn> outputs();

  /** Returns whether a column is left out of the schema, though a query may name it. */
  default boolean isHidden(LoadColumn output) {
    return false;
  }

  List<Series> anchors(Snapshot schema);

  /** Returns at least the anchors of the units that are peers of some others. */
  default List<Series> peers(Snapshot schema, List<Series> of, Policy.Peers peers) {
    return anchors(schema);
  }

  /** Returns what finds the unit of an anchor. */
  Function<Series, Unit> units(Snapshot schema);

  /** Refuses a unit whose columns the request does not suit. */
  void requireSuits(LoadRequest request, Series anchor, List<LoadColumn> outputs);

  /** Adds what a task needs besides the series that exist. */
  default void complete(SeriesChoice slice, Series anchor, Unit unit, List<LoadColumn> outputs) {}
}
