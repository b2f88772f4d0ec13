package io.infill.fill;

import static io.infill.fill.ops.Refusals.invalid;
import static io.infill.fill.ops.Refusals.mismatch;

import io.infill.engine.Series;
import io.infill.fill.ops.Lane.View;
import io.infill.fill.request.Measure;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Selection;
import org.jspecify.annotations.Nullable;

/** One column that a query asks for; immutable. Columns of one series share its reading. */
public final class Select {
  final Selection selection;

  private Select(Selection selection) {
    this.selection = selection;
  }

  /** Selects the values of a series, titled by its path. */
  public static Select of(Series series) {
    return new Select(new Selection(series, null, View.VALUE, false, null, series.path()));
  }

  /** Selects an aggregate, titled like {@code avg(path)}; refuses a type that it does not suit. */
  public static Select of(Aggregate aggregate, Series series) {
    String title = aggregate.title() + "(" + series.path() + ")";
    if (!aggregate.accepts(series.type())) {
      throw mismatch(title + " needs a numeric series, but this one is " + series.type());
    }
    return of(series).measured(Measure.of(aggregate)).as(title);
  }

  /** Returns this column under another title. */
  public Select as(String title) {
    return with(selection.measure(), selection.view(), selection.fill(), title);
  }

  /** Returns this column with a fill of its own, in place of the query's. */
  public Select fill(Fill own) {
    return with(selection.measure(), selection.view(), own.policies, selection.name());
  }

  /** Makes a time-weighted aggregate hold each value until the next, instead of drawing a line. */
  public Select stepwise() {
    Measure measure = selection.measure();
    if (measure == null || !measure.isWeighted()) {
      throw invalid("Only time_weighted_avg and integral take a method, not " + selection.name());
    }
    return measured(new Measure(measure.aggregate(), true));
  }

  /** Turns numbers into DOUBLE before they are filled, so that a line keeps its fractions. */
  public Select asDouble() {
    if (!selection.sourceType().isNumeric()) {
      throw mismatch(
          selection.name() + " is " + selection.sourceType() + ", and cannot become DOUBLE");
    }
    return new Select(selection.asDouble());
  }

  /** Selects a BOOLEAN that is true where a fill made this column's cell, else false. */
  public Select filled() {
    return viewed(View.FILLED, "filled");
  }

  /** Selects the time of the value at or before the cell that the cell was made from, if any. */
  public Select previousTime() {
    return viewed(View.PREVIOUS_TIME, "previous_time");
  }

  /** Selects the time of the value after the cell that the cell was made from, if any. */
  public Select nextTime() {
    return viewed(View.NEXT_TIME, "next_time");
  }

  /** Returns the series that is read. */
  public Series series() {
    return selection.series();
  }

  /** Returns the title and type of the column. */
  public Column column() {
    return selection.column();
  }

  private Select viewed(View view, String function) {
    return with(
        selection.measure(), view, selection.fill(), function + "(" + selection.name() + ")");
  }

  private Select measured(Measure measure) {
    return with(measure, selection.view(), selection.fill(), selection.name());
  }

  private Select with(@Nullable Measure measure, View view, @Nullable Policies fill, String name) {
    return new Select(new Selection(series(), measure, view, selection.widened(), fill, name));
  }
}
