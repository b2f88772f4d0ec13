package io.infill.fill.request;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Column;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.ops.Policy;
import java.util.List;
import java.util.stream.Stream;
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
  /** Returns the same column of another series of its type. */
  public Selection of(Series other) {
    return other.equals(series) ? this : new Selection(other, measure, view, widened, fill, name);
  }

  /** Returns this column, the two ends of its band, and its method. */
  public List<Selection> withBand() {
    return Stream.of(view, View.LOW, View.HIGH, View.METHOD)
        .map(each -> new Selection(series, measure, each, widened, fill, name))
        .toList();
  }

  public DataType type() {
    return view.type(valueType());
  }

  public Selection asDouble() {
    return new Selection(series, measure, view, true, fill, name);
  }

  /** Returns the values of which this column is a view. */
  public Selection values() {
    return new Selection(series, measure, View.VALUE, widened, fill, name);
  }

  /** Returns a part of a total that crosses gaps by the estimate. */
  public Selection asking(TotalPart part) {
    return measure == null || measure.part() == part ? this : measuring(measure.asking(part));
  }

  public boolean isEstimatedTotal() {
    return measure != null && measure.crossing() != null;
  }

  private Selection measuring(Measure other) {
    return new Selection(series, other, view, widened, fill, name);
  }

  /** Gives a total that crosses gaps by the estimate the options of a fill, if that estimates. */
  public Selection tunedBy(Policies policies) {
    if (measure == null || !isEstimatedTotal()) {
      return this;
    }
    Policy policy = policies.forType(DataType.DOUBLE, false);
    return policy.method() == Policy.Method.ESTIMATE ? measuring(measure.crossedBy(policy)) : this;
  }

  public boolean is(Aggregate aggregate) {
    return measure != null && measure.aggregate() == aggregate;
  }

  public Column column() {
    return new Column(name, type());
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
