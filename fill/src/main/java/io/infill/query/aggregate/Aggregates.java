package io.infill.query.aggregate;

import static io.infill.fill.ops.Refusals.positive;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.ops.Arc;
import io.infill.query.expr.Call;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Literal;
import io.infill.query.expr.Types;
import io.infill.query.run.Refusals;
import io.infill.query.vector.Vector;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The aggregates, by name, for both dialects. They skip nulls, and give null where that leaves
 * nothing, except the counts.
 *
 * @param time gives the time of a row, for those that need it
 */
public record Aggregates(Types types, Supplier<Expr> time) {
  private static final List<String> NAMES =
      List.of(
          "count",
          "count_if",
          "sum",
          "avg",
          "min",
          "max",
          "min_value",
          "max_value",
          "extreme",
          "first",
          "last",
          "first_value",
          "last_value",
          "first_by",
          "last_by",
          "min_by",
          "max_by",
          "min_time",
          "max_time",
          "mode",
          "circular_avg",
          "stddev",
          "stddev_pop",
          "stddev_samp",
          "variance",
          "var_pop",
          "var_samp",
          "approx_count_distinct");

  public static List<String> names() {
    return NAMES;
  }

  /** Returns the count of all rows. */
  public static AggregateCall countRows() {
    return call("count", DataType.INT64, () -> new Count(false), List.of(), null, Aggregate.COUNT);
  }

  /** Returns a call of an aggregate that exists. */
  public AggregateCall call(String name, List<Expr> args, boolean distinct) {
    boolean approximate = name.equals("approx_count_distinct");
    int count = name.endsWith("_by") ? 2 : 1;
    Refusals.requireArguments(
        name, args.size(), count, approximate || name.equals("circular_avg") ? 2 : count);
    Expr value = args.get(0);
    AggregateCall plain =
        name.equals("circular_avg")
            ? direction(args)
            : count == 2 ? by(name, value, args.get(1)) : call(approximate ? "count" : name, value);
    // Repeats cannot change what is picked.
    if (!(distinct || approximate) || plain.accumulator().get() instanceof Pick) {
      return plain;
    }
    Expr typed = plain.inputs().get(0).get(0);
    return call(
        plain.name() + " distinct",
        plain.type(),
        () -> new Frequencies(typed.type(), plain.accumulator().get()),
        List.of(typed),
        null);
  }

  private AggregateCall direction(List<Expr> args) {
    String name = "circular_avg";
    Vector given =
        args.size() == 1 ? null : Literal.valueOf(types.number(args.get(1), name), "The turn");
    double turn =
        given == null
            ? Arc.DEGREES
            : positive(given.isNull(0) ? Double.NaN : given.real(0), "turn");
    return call(
        name,
        DataType.DOUBLE,
        () -> new Direction(turn),
        List.of(types.number(args.get(0), name)),
        null);
  }

  public AggregateCall call(String name, Expr value) {
    return switch (name) {
      case "count" ->
          call(
              name, DataType.INT64, () -> new Count(false), List.of(value), value, Aggregate.COUNT);
      case "count_if" ->
          call(
              name,
              DataType.INT64,
              () -> new Count(true),
              List.of(types.require(value, DataType.BOOLEAN, name)),
              null);
      case "sum", "avg" ->
          call(
              name,
              DataType.DOUBLE,
              () -> new Total(name.equals("avg")),
              List.of(types.number(value, name)),
              value,
              Aggregate.SUM,
              Aggregate.COUNT);
      case "min", "min_value" ->
          pick(name, Pick.Best.LEAST, List.of(value), value, Aggregate.MIN_VALUE);
      case "max", "max_value" ->
          pick(name, Pick.Best.GREATEST, List.of(value), value, Aggregate.MAX_VALUE);
      case "extreme" ->
          pick(
              name,
              Pick.Best.FURTHEST,
              List.of(types.number(value, name)),
              value,
              Aggregate.EXTREME);
      case "first", "first_value" -> by("first_by", value, value);
      case "last", "last_value" -> by("last_by", value, value);
      case "min_time", "max_time" -> {
        boolean least = name.equals("min_time");
        yield pick(
                name,
                least ? Pick.Best.LEAST : Pick.Best.GREATEST,
                List.of(types.cast(timeOf(value), DataType.INT64)),
                value,
                least ? Aggregate.MIN_TIME : Aggregate.MAX_TIME)
            .goingBy(time.get());
      }
      case "mode" ->
          call(name, value.type(), () -> new Frequencies(value.type(), null), List.of(value), null);
      default ->
          call(
              name,
              DataType.DOUBLE,
              () -> new Spread(!name.endsWith("_pop"), name.startsWith("stddev")),
              List.of(types.number(value, name)),
              null);
    };
  }

  /** Returns first_by, last_by, min_by or max_by. */
  public AggregateCall by(String name, Expr value, Expr key) {
    if (name.startsWith("m")) {
      return pick(
          name,
          name.equals("min_by") ? Pick.Best.LEAST : Pick.Best.GREATEST,
          List.of(value, key),
          null);
    }
    boolean first = name.equals("first_by");
    Pick.Best best = first ? Pick.Best.LEAST : Pick.Best.LATEST;
    List<Expr> args = List.of(value, timeOf(key));
    Aggregate when = first ? Aggregate.MIN_TIME : Aggregate.MAX_TIME;
    if (value.equals(time.get())) {
      return pick(name, best, args, key, when, when).goingBy(value);
    }
    return value.equals(key)
        ? pick(name, best, args, key, first ? Aggregate.FIRST_VALUE : Aggregate.LAST_VALUE, when)
            .goingBy(time.get())
        : pick(name, best, args, null);
  }

  /** Counts the runs of rows that meet a condition, if their length passes a test. */
  public AggregateCall runs(Expr condition, LongPredicate keeps, boolean skipsNulls) {
    List<Expr> args = List.of(types.require(condition, DataType.BOOLEAN, "count_if"), time.get());
    return call("count_if", DataType.INT64, () -> new Runs(keeps, skipsNulls), args, null);
  }

  /** Returns the time of the rows in which a value is not null. */
  private Expr timeOf(Expr value) {
    return Call.ofVectors(
        "time_of",
        DataType.TIMESTAMP,
        List.of(time.get(), value),
        null,
        (in, rows) -> {
          long[] times = new long[rows];
          for (int row = 0; row < rows; row++) {
            times[row] = in[0].bits(row);
          }
          return Vector.of(DataType.TIMESTAMP, times, in[0], in[1]);
        });
  }

  private static AggregateCall pick(
      String name, Pick.Best best, List<Expr> args, @Nullable Expr of, Aggregate... state) {
    List<DataType> stateTypes = Expr.types(args);
    return call(name, stateTypes.get(0), () -> new Pick(best, stateTypes), args, of, state);
  }

  private static AggregateCall call(
      String name,
      DataType type,
      Supplier<Accumulator> accumulator,
      List<Expr> args,
      @Nullable Expr of,
      Aggregate... state) {
    boolean typed = state.length > 0 && (of == null || state[0].accepts(of.type()));
    return new AggregateCall(
        name,
        type,
        accumulator,
        List.of(args),
        false,
        typed ? new AggregateCall.FromStatistics(of, null, List.of(state)) : null);
  }
}
