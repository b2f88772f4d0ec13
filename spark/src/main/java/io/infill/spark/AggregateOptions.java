package io.infill.spark;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.TimePrecision;
import io.infill.fill.Aggregate;
import io.infill.fill.Select;
import io.infill.fill.ops.Policy.Method;
import io.infill.spark.common.SourceOptions;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The option {@code aggregate}, and those that are its arguments. */
final class AggregateOptions {
  private final Aggregate aggregate;
  private final Optional<Double> wrap;
  private final Optional<Double> turn;
  private final Optional<Object> state;
  private final Optional<Long> maxHold;
  private final boolean hold;

  private AggregateOptions(Aggregate aggregate, SourceOptions options, TimePrecision precision) {
    this.aggregate = aggregate;
    wrap = options.get("wrap", AggregateOptions::positive);
    turn =
        aggregate == Aggregate.CIRCULAR_AVG
            ? options.get("turn", AggregateOptions::positive)
            : Optional.empty();
    state = options.get("state", AggregateOptions::stateOf);
    maxHold = options.get("maxHold", text -> FillMethodOptions.distance(text, precision));
    hold = options.get("hold", SourceOptions::flag).orElse(false);
  }

  /** Returns null if no aggregate is asked for. */
  static @Nullable AggregateOptions parse(SourceOptions options, TimePrecision precision) {
    Aggregate aggregate = options.get("aggregate", AggregateOptions::aggregateOf).orElse(null);
    boolean weighted = aggregate == Aggregate.INTEGRAL || aggregate == Aggregate.TIME_WEIGHTED_AVG;
    boolean ofState = aggregate == Aggregate.DURATION_IN;
    options.allow(
        "wrap",
        aggregate == Aggregate.INCREASE || aggregate == Aggregate.RATE,
        "aggregate increase or rate");
    options.allow(
        "turn",
        aggregate == Aggregate.CIRCULAR_AVG || FillMethodOptions.method(options) == Method.CIRCULAR,
        "fill circular or aggregate circular_avg");
    options.allow("state", ofState, "aggregate duration_in");
    options.allow("hold", weighted, "aggregate integral or time_weighted_avg");
    options.allow(
        "maxHold", weighted || ofState, "aggregate integral, time_weighted_avg or duration_in");
    return aggregate == null ? null : new AggregateOptions(aggregate, options, precision);
  }

  private static Aggregate aggregateOf(String text) {
    // Coverage needs a series' step, which a task cannot learn from its part of the points.
    return Aggregate.named(text)
        .filter(each -> each != Aggregate.COVERAGE)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    Arrays.stream(Aggregate.values())
                        .filter(each -> each != Aggregate.COVERAGE)
                        .map(Aggregate::title)
                        .collect(Collectors.joining(", ", "one of ", ""))));
  }

  private static double positive(String text) {
    double number = SourceOptions.number(text);
    if (number <= 0 || Double.isInfinite(number)) {
      throw new IllegalArgumentException("a positive number");
    }
    return number;
  }

  private static Object stateOf(String text) {
    Optional<String> quoted = SourceOptions.unquoted(text);
    if (quoted.isPresent()) {
      return quoted.get();
    }
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return SourceOptions.flag(text);
    }
    try {
      return text.matches("[-+]?\\d+")
          ? (Object) Long.valueOf(text)
          : (Object) SourceOptions.number(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("a constant such as 2, true or 'idle'", e);
    }
  }

  Aggregate aggregate() {
    return aggregate;
  }

  boolean accepts(DataType type) {
    return state
        .map(
            value ->
                value instanceof String
                    ? type.isBytes()
                    : value instanceof Boolean ? type == DataType.BOOLEAN : type.isNumeric())
        .orElse(aggregate.accepts(type));
  }

  Select select(Series series) {
    Select select =
        state.isPresent() ? Select.durationIn(series, state.get()) : Select.of(aggregate, series);
    select = hold ? select.stepwise() : select;
    select = wrap.isPresent() ? select.wrap(wrap.get()) : select;
    select = turn.isPresent() ? select.turn(turn.get()) : select;
    return maxHold.isPresent() ? select.maxGap(maxHold.get()) : select;
  }
}
