package io.infill.fill.function;

import static io.infill.fill.error.Refusals.positive;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.aggregate.Accumulator;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.aggregate.Count;
import io.infill.fill.aggregate.Direction;
import io.infill.fill.aggregate.Mode;
import io.infill.fill.aggregate.Pick;
import io.infill.fill.aggregate.Pick.Best;
import io.infill.fill.aggregate.Spread;
import io.infill.fill.aggregate.Total;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.math.Arc;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.function.Supplier;

/** The aggregates. They skip nulls, and give null where that leaves nothing, except the counts. */
final class AggregateFunctions {
  private AggregateFunctions() {}

  static void define(Catalogue all) {
    all.aggregate("count", Aggregate.COUNT, args -> count(args.count(1, 1)));
    all.aggregate("approx_count_distinct", null, args -> count(args.count(1, 2)).distinct());
    all.aggregate(
        "count_if",
        null,
        args ->
            call(
                args,
                DataType.INT64,
                () -> new Count(true),
                args.count(1, 1).typed(0, DataType.BOOLEAN)));
    all.aggregate("sum", Aggregate.SUM, args -> total(args, false));
    all.aggregate("avg", Aggregate.AVG, args -> total(args, true));
    for (String suffix : List.of("", "_value")) {
      all.aggregate(
          "min" + suffix,
          Aggregate.MIN_VALUE,
          args -> best(args, Best.LEAST, args.count(1, 1).get(0), Aggregate.MIN_VALUE));
      all.aggregate(
          "max" + suffix,
          Aggregate.MAX_VALUE,
          args -> best(args, Best.GREATEST, args.count(1, 1).get(0), Aggregate.MAX_VALUE));
      all.aggregate(
          "first" + suffix, Aggregate.FIRST_VALUE, args -> byTime(args.count(1, 1), true));
      all.aggregate("last" + suffix, Aggregate.LAST_VALUE, args -> byTime(args.count(1, 1), false));
    }
    all.aggregate(
        "extreme",
        Aggregate.EXTREME,
        args -> best(args, Best.FURTHEST, args.count(1, 1).number(0), Aggregate.EXTREME));
    all.aggregate(
        "min_time", Aggregate.MIN_TIME, args -> time(args, Best.LEAST, Aggregate.MIN_TIME));
    all.aggregate(
        "max_time", Aggregate.MAX_TIME, args -> time(args, Best.GREATEST, Aggregate.MAX_TIME));
    all.aggregate("first_by", null, args -> byTime(args.count(2, 2), true));
    all.aggregate("last_by", null, args -> byTime(args.count(2, 2), false));
    all.aggregate("min_by", null, args -> pick(args, Best.LEAST, args.count(2, 2).all()));
    all.aggregate("max_by", null, args -> pick(args, Best.GREATEST, args.count(2, 2).all()));
    all.aggregate("mode", null, AggregateFunctions::mode);
    all.aggregate("circular_avg", Aggregate.CIRCULAR_AVG, AggregateFunctions::direction);
    for (String name :
        List.of("stddev", "stddev_pop", "stddev_samp", "variance", "var_pop", "var_samp")) {
      Supplier<Accumulator> spread =
          () -> new Spread(!name.endsWith("_pop"), name.startsWith("stddev"));
      all.aggregate(
          name, null, args -> call(args, DataType.DOUBLE, spread, args.count(1, 1).number(0)));
    }
    for (Aggregate curve :
        List.of(
            Aggregate.INTEGRAL,
            Aggregate.TIME_WEIGHTED_AVG,
            Aggregate.INCREASE,
            Aggregate.RATE,
            Aggregate.DURATION_IN,
            Aggregate.COVERAGE)) {
      all.add(
          curve.title(),
          new FunctionEntry.OfCurve(
              curve, curve == Aggregate.TIME_WEIGHTED_AVG || curve == Aggregate.COVERAGE));
    }
  }

  private static AggregateCall call(
      CallArguments args, DataType type, Supplier<Accumulator> state, Expr value) {
    return AggregateCall.of(args.name(), type, state, List.of(value));
  }

  private static AggregateCall count(CallArguments args) {
    return call(args, DataType.INT64, () -> new Count(false), args.get(0))
        .fromStatistics(args.get(0), null, Aggregate.COUNT);
  }

  private static AggregateCall total(CallArguments args, boolean mean) {
    return call(args, DataType.DOUBLE, () -> new Total(mean), args.count(1, 1).number(0))
        .fromStatistics(args.get(0), null, Aggregate.SUM, Aggregate.COUNT);
  }

  private static AggregateCall mode(CallArguments args) {
    DataType type = args.count(1, 1).get(0).type();
    return call(args, type, () -> new Mode(type), args.get(0)).ofFrequencies();
  }

  private static AggregateCall direction(CallArguments args) {
    Vector given = args.count(1, 2).size() == 1 ? null : args.constant(args.number(1), "The turn");
    double turn =
        given == null
            ? Arc.DEGREES
            : positive(given.isNull(0) ? Double.NaN : given.real(0), "turn");
    return call(args, DataType.DOUBLE, () -> new Direction(turn), args.number(0));
  }

  private static AggregateCall pick(CallArguments args, Best best, List<Expr> values) {
    List<DataType> types = Expr.types(values);
    return AggregateCall.of(args.name(), types.get(0), () -> new Pick(best, types), values);
  }

  private static AggregateCall best(
      CallArguments args, Best best, Expr value, Aggregate statistic) {
    return pick(args, best, List.of(value)).fromStatistics(args.get(0), null, statistic);
  }

  private static AggregateCall time(CallArguments args, Best best, Aggregate statistic) {
    Expr ticks = args.types().cast(timeOf(args, args.count(1, 1).get(0)), DataType.INT64);
    return pick(args, best, List.of(ticks))
        .fromStatistics(args.get(0), args.time().get(), statistic);
  }

  /** Picks the first argument in the earliest or latest row in which the last is not null. */
  private static AggregateCall byTime(CallArguments args, boolean first) {
    Expr value = args.get(0);
    Expr key = args.get(args.size() - 1);
    Expr time = args.time().get();
    AggregateCall call =
        pick(args, first ? Best.LEAST : Best.LATEST, List.of(value, timeOf(args, key)));
    Aggregate when = first ? Aggregate.MIN_TIME : Aggregate.MAX_TIME;
    if (value.equals(time)) {
      return call.fromStatistics(key, time, when, when);
    }
    return value.equals(key)
        ? call.fromStatistics(key, time, first ? Aggregate.FIRST_VALUE : Aggregate.LAST_VALUE, when)
        : call;
  }

  /** Returns the time of the rows in which a value is not null. */
  private static Expr timeOf(CallArguments args, Expr value) {
    return Call.ofVectors(
        "time_of",
        DataType.TIMESTAMP,
        List.of(args.time().get(), value),
        null,
        (in, rows) -> {
          long[] times = new long[rows];
          for (int row = 0; row < rows; row++) {
            times[row] = in[0].bits(row);
          }
          return Vector.of(DataType.TIMESTAMP, times, in[0], in[1]);
        });
  }
}
