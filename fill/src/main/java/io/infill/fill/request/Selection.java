package io.infill.fill.request;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Column;
import io.infill.fill.ops.FillLane.View;
import org.jspecify.annotations.Nullable;

/**
 * A {@link io.infill.fill.Select} as the planner sees it.
 *
 * @param widened whether numbers become DOUBLE before they are filled
 * @param fill a fill of its own, in place of the query's
 */
public record Selection(
    Series series,
    @Nullable Measure measure,
    View view,
    boolean widened,
    @Nullable Policies fill,
    String name) {
  public Selection asDouble() {
    return new Selection(series, measure, view, true, fill, name);
  }

  /** Returns the values of which this column is a view. */
  public Selection values() {
    return new Selection(series, measure, View.VALUE, widened, fill, name);
  }

  public boolean is(Aggregate aggregate) {
    return measure != null && measure.aggregate() == aggregate;
  }

  public Column column() {
    return new Column(name, view.type(valueType()));
  }

  /** Returns the type of the points or aggregates, as they are read. */
  public DataType sourceType() {
    return measure == null ? series.type() : measure.aggregate().resultType(series.type());
  }

  /** Returns the type in which they are filled. */
  public DataType valueType() {
    return widened ? DataType.DOUBLE : sourceType();
  }
}
