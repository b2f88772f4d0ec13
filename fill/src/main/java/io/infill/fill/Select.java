package io.infill.fill;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.mismatch;

import io.infill.engine.Series;
import io.infill.engine.path.ReservedNames;
import io.infill.fill.error.Refusals;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.request.Front;
import io.infill.fill.request.Measure;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Selection;
import io.infill.fill.request.ValueTests;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One column that a query asks for; immutable. Columns of one series share its reading. */
public final class Select extends Front<Selection> {
  final Selection selection;

  private Select(Selection selection) {
    super(selection);
    this.selection = selection;
  }

  /** Selects the values of a series, titled by its path, or by its field if it is a table's. */
  public static Select of(Series series) {
    return new Select(new Selection(series, null, View.VALUE, false, null, title(series)));
  }

  /** Selects an aggregate, titled like {@code avg(path)}; refuses a type that it does not suit. */
  public static Select of(Aggregate aggregate, Series series) {
    String title = aggregate.title() + "(" + title(series) + ")";
    if (!aggregate.accepts(series.type())) {
      String need =
          aggregate == Aggregate.DURATION_IN ? "the value to look for, or a BOOLEAN" : "a numeric";
      throw mismatch(title + " needs " + need + " series, but this one is " + series.type());
    }
    return of(series).measured(Measure.of(aggregate)).as(title);
  }

  /**
   * Selects the seconds in which a series was held at a value, given as for a {@link Condition}.
   */
  public static Select durationIn(Series series, Object value) {
    ValueTests.compare(series, Condition.Comparison.EQUAL, value);
    Measure measure =
        Measure.of(Aggregate.DURATION_IN)
            .withState(value instanceof byte[] bytes ? bytes.clone() : value);
    return of(series).measured(measure).as("duration_in(" + title(series) + ")");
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
    return measured(
        measure("Only time_weighted_avg and integral take a method", Aggregate.INTEGRAL).held());
  }

  /**
   * Makes INCREASE, RATE, INTEGRAL or TIME_WEIGHTED_AVG cross gaps by the estimate, and not the
   * line. A total that a gap touches counts as {@link #filled}, and {@link #low} and {@link #high}
   * give a 90% band for it. If the column's fill is {@link Fill#estimate}, its options apply.
   */
  public Select estimated() {
    Measure measure =
        measure(
            "Only increase, rate, integral and time_weighted_avg can be estimated",
            Aggregate.INCREASE,
            Aggregate.INTEGRAL);
    if (!series().type().isNumeric()) {
      throw mismatch(
          "Only numbers are estimated, but " + title(series()) + " is " + series().type());
    }
    return measured(measure.crossedBy(Fill.estimate().policy));
  }

  /**
   * Limits how long a value is held, or how long a gap a line crosses, in INTEGRAL,
   * TIME_WEIGHTED_AVG and DURATION_IN. The rest of the time is not covered.
   */
  public Select maxGap(long ticks) {
    Measure measure =
        measure(
            "Only time_weighted_avg, integral and duration_in take a limit",
            Aggregate.INTEGRAL,
            Aggregate.DURATION_IN);
    return measured(
        measure.withMaxGap(
            ticks == Fill.UNBOUNDED ? ticks : Refusals.notNegative(ticks, "limit on holding")));
  }

  /** Makes INCREASE or RATE read a fall as a pass through this value to 0, and not as a reset. */
  public Select wrap(double at) {
    Measure measure = measure("Only increase and rate take a wrap", Aggregate.INCREASE);
    return measured(measure.withModulus(Refusals.positive(at, "wrap")));
  }

  /** Sets the size of a full circle for CIRCULAR_AVG, in place of 360. */
  public Select turn(double size) {
    Measure measure = measure("Only circular_avg takes a turn", Aggregate.CIRCULAR_AVG);
    return measured(measure.withModulus(Refusals.positive(size, "turn")));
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

  /**
   * Selects the lower end of the 90% band of a cell that {@link Fill#estimate} or {@link
   * Fill#linear} made, or of an {@link #estimated} total, in the cell's type. It is null for any
   * other cell, and where the series has too little history.
   */
  public Select low() {
    return viewed(View.LOW, "fill_low");
  }

  /** Selects the upper end of that band. */
  public Select high() {
    return viewed(View.HIGH, "fill_high");
  }

  /**
   * Selects the name of the method that made this column's cell, such as {@code estimate}, or
   * {@code linear} and {@code previous} where an estimate fell back. It is null for any other cell.
   */
  public Select method() {
    return viewed(View.METHOD, "fill_method");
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

  private static String title(Series series) {
    return ReservedNames.holds(series.device()) ? series.measurement() : series.path();
  }

  private Select viewed(View view, String function) {
    return with(
        selection.measure(), view, selection.fill(), function + "(" + selection.name() + ")");
  }

  private Measure measure(String refusal, Aggregate... kinds) {
    Measure measure = selection.measure();
    if (measure == null || !List.of(kinds).contains(measure.kind())) {
      throw invalid(refusal + ", not " + selection.name());
    }
    return measure;
  }

  private Select measured(Measure measure) {
    return with(measure, selection.view(), selection.fill(), selection.name());
  }

  private Select with(@Nullable Measure measure, View view, @Nullable Policies fill, String name) {
    return new Select(new Selection(series(), measure, view, selection.widened(), fill, name));
  }
}
