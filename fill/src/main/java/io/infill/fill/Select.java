package io.infill.fill;

import static io.infill.fill.Refusals.invalid;
import static io.infill.fill.Refusals.mismatch;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.ops.Lane.View;
import org.jspecify.annotations.Nullable;

/** One column that a query asks for; immutable. Columns of one series share its reading. */
public final class Select {
  final Series series;
  final @Nullable Aggregate aggregate;
  final View view;
  final boolean stepwise;
  final boolean widened;
  final @Nullable Fill fill;
  private final String name;

  private Select(
      Series series,
      @Nullable Aggregate aggregate,
      View view,
      boolean stepwise,
      boolean widened,
      @Nullable Fill fill,
      String name) {
    this.series = series;
    this.aggregate = aggregate;
    this.view = view;
    this.stepwise = stepwise;
    this.widened = widened;
    this.fill = fill;
    this.name = name;
  }

  /** Selects the values of a series, titled by its path. */
  public static Select of(Series series) {
    return new Select(series, null, View.VALUE, false, false, null, series.path());
  }

  /** Selects an aggregate, titled like {@code avg(path)}; refuses a type that it does not suit. */
  public static Select of(Aggregate aggregate, Series series) {
    String title = aggregate.title() + "(" + series.path() + ")";
    if (!aggregate.accepts(series.type())) {
      throw mismatch(title + " needs a numeric series, but this one is " + series.type());
    }
    return new Select(series, aggregate, View.VALUE, false, false, null, title);
  }

  /** Returns this column under another title. */
  public Select as(String title) {
    return new Select(series, aggregate, view, stepwise, widened, fill, title);
  }

  /** Returns this column with a fill of its own, in place of the query's. */
  public Select fill(Fill own) {
    return new Select(series, aggregate, view, stepwise, widened, own, name);
  }

  /** Makes a time-weighted aggregate hold each value until the next, instead of drawing a line. */
  public Select stepwise() {
    if (aggregate == null || !aggregate.isWeighted()) {
      throw invalid("Only time_weighted_avg and integral take a method, not " + name);
    }
    return new Select(series, aggregate, view, true, widened, fill, name);
  }

  /** Turns numbers into DOUBLE before they are filled, so that a line keeps its fractions. */
  public Select asDouble() {
    if (!sourceType().isNumeric()) {
      throw mismatch(name + " is " + sourceType() + ", and cannot become DOUBLE");
    }
    return new Select(series, aggregate, view, stepwise, true, fill, name);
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
    return series;
  }

  /** Returns the title and type of the column. */
  public Column column() {
    return new Column(
        name,
        switch (view) {
          case VALUE -> valueType();
          case FILLED -> DataType.BOOLEAN;
          case PREVIOUS_TIME, NEXT_TIME -> DataType.TIMESTAMP;
        });
  }

  /** The type of the points or aggregates, as they are read. */
  DataType sourceType() {
    return aggregate == null ? series.type() : aggregate.resultType(series.type());
  }

  /** The type in which they are filled. */
  DataType valueType() {
    return widened ? DataType.DOUBLE : sourceType();
  }

  private Select viewed(View other, String function) {
    return new Select(
        series, aggregate, other, stepwise, widened, fill, function + "(" + name + ")");
  }
}
