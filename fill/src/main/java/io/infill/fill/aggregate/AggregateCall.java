package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.expr.Expr;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate of some rows.
 *
 * @param inputs lists of arguments that are pooled; mostly there is one
 * @param statistics how statistics give its state, if they can
 */
public record AggregateCall(
    String name,
    DataType type,
    Supplier<Accumulator> accumulator,
    List<List<Expr>> inputs,
    Feeding feeding,
    @Nullable FromStatistics statistics) {
  /** What the accumulator is given. */
  public enum Feeding {
    /** The arguments of each row. */
    ROWS,
    /** The states of other accumulators, whose columns the inputs are. */
    STATES,
    /** Each distinct value once. */
    DISTINCT,
    /** Each distinct value, with its count and the number of its first row. */
    FREQUENCIES
  }

  /**
   * The first columns of a state as typed aggregates; the others stay null.
   *
   * @param of the values whose series has the statistics; null for the rows themselves
   * @param time what must be the series' own time, if the aggregate goes by one
   */
  public record FromStatistics(@Nullable Expr of, @Nullable Expr time, List<Aggregate> state) {}

  public static AggregateCall of(
      String name, DataType type, Supplier<Accumulator> accumulator, List<Expr> args) {
    return new AggregateCall(name, type, accumulator, List.of(args), Feeding.ROWS, null);
  }

  public static AggregateCall countRows() {
    return of("count", DataType.INT64, () -> new Count(false), List.of())
        .fromStatistics(null, null, Aggregate.COUNT);
  }

  public static AggregateCall countIf(Expr test) {
    return of("count_if", DataType.INT64, () -> new Count(true), List.of(test));
  }

  /** Returns the call that gives the one value which a group has, or else its greatest. */
  public static AggregateCall greatest(Expr value) {
    DataType type = value.type();
    return of("max", type, () -> new Pick(Pick.Best.GREATEST, List.of(type)), List.of(value));
  }

  /** Returns the call that gives a value in the row with the best key. */
  public static AggregateCall pick(Pick.Best best, Expr value, Expr key) {
    List<DataType> types = List.of(value.type(), key.type());
    return of("pick", value.type(), () -> new Pick(best, types), List.of(value, key));
  }

  /**
   * Says which statistics of a series give the first columns of the state, if its type has them.
   */
  public AggregateCall fromStatistics(@Nullable Expr of, @Nullable Expr time, Aggregate... state) {
    return of != null && !state[0].accepts(of.type())
        ? this
        : new AggregateCall(
            name, type, accumulator, inputs, feeding, new FromStatistics(of, time, List.of(state)));
  }

  /** Returns the call that skips repeats, where those could change its result. */
  public AggregateCall distinct() {
    if (feeding == Feeding.FREQUENCIES) {
      // Each value then comes once, and the first wins the tie.
      return new AggregateCall(name, type, () -> new Mode(type, false), inputs, feeding, null);
    }
    return accumulator.get() instanceof Pick ? this : fed(inputs, Feeding.DISTINCT);
  }

  public AggregateCall ofFrequencies() {
    return fed(inputs, Feeding.FREQUENCIES);
  }

  /** Returns whether it needs the values of a group told apart. */
  public boolean needsDistinct() {
    return feeding == Feeding.DISTINCT || feeding == Feeding.FREQUENCIES;
  }

  public List<DataType> stateTypes() {
    return Arrays.stream(accumulator.get().state()).map(Vector::type).toList();
  }

  /** Returns the call on other arguments of the same types. */
  public AggregateCall pooling(List<List<Expr>> all) {
    return fed(all, feeding);
  }

  public AggregateCall fed(List<List<Expr>> all, Feeding how) {
    return new AggregateCall(name, type, accumulator, all, how, null);
  }

  /** Returns the call with each column replaced. */
  public AggregateCall over(IntFunction<Expr> columns) {
    return map(expr -> expr.over(columns));
  }

  /** Returns the call with each expression changed. */
  public AggregateCall map(UnaryOperator<Expr> change) {
    FromStatistics moved =
        statistics == null || statistics.of == null
            ? statistics
            : new FromStatistics(
                change.apply(statistics.of),
                statistics.time == null ? null : change.apply(statistics.time),
                statistics.state);
    return new AggregateCall(
        name,
        type,
        accumulator,
        inputs.stream().map(args -> args.stream().map(change).toList()).toList(),
        feeding,
        moved);
  }

  /** Returns the arguments of all inputs. */
  public List<Expr> arguments() {
    return inputs.stream().flatMap(List::stream).toList();
  }

  @Override
  public String toString() {
    String start = name + (feeding == Feeding.DISTINCT ? "(distinct " : "(");
    return feeding == Feeding.STATES || inputs.size() != 1
        ? name + " of parts"
        : inputs.get(0).stream().map(Expr::toString).collect(Collectors.joining(", ", start, ")"));
  }
}
