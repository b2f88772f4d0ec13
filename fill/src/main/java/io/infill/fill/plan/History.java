package io.infill.fill.plan;

import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Selection;
import org.jspecify.annotations.Nullable;

/** What an estimate learns from. */
public sealed interface History {
  /** A column of one series, or of its windows, with the query's fill. */
  record OfSeries(Plan.ScanSeries column) implements History {}

  /**
   * A column that is computed again, for a wider range that the run's bindings give.
   *
   * @param rows the time, the value, and then the keys of the group
   * @param isInOrder whether they come by their time as they are
   * @param range the times that are asked about
   */
  record Computed(Plan rows, boolean isInOrder, TimeBounds range, @Nullable Bins bins)
      implements History {}

  /**
   * A field, or an aggregate of it, in each group that is one device of a table.
   *
   * @param select the column, on a stand-in for the field
   * @param otherwise for the other groups
   */
  record OfField(Timeline timeline, Expr field, Selection select, Policies fill, Computed otherwise)
      implements History {}
}
