package io.infill.query.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.query.expr.Expr;
import io.infill.query.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate of some rows.
 *
 * @param inputs lists of arguments that are pooled; mostly there is one
 * @param ofStates whether each list is the columns of a state, and not arguments
 * @param statistics how statistics give its state, if they can
 */
public record AggregateCall(
    String name,
    DataType type,
    Supplier<Accumulator> accumulator,
    List<List<Expr>> inputs,
    boolean ofStates,
    @Nullable FromStatistics statistics) {

  /**
   * The first columns of a state as typed aggregates; the others stay null.
   *
   * @param of the values whose series has the statistics; null for the rows themselves
   * @param time what must be the series' own time, if the aggregate goes by one
   */
  public record FromStatistics(@Nullable Expr of, @Nullable Expr time, List<Aggregate> state) {}

  public List<DataType> stateTypes() {
    return Arrays.stream(accumulator.get().state()).map(Vector::type).toList();
  }

  public boolean merges() {
    return accumulator.get().merges();
  }

  /** Returns the call on other arguments of the same types. */
  public AggregateCall pooling(List<List<Expr>> all) {
    return new AggregateCall(name, type, accumulator, all, ofStates, null);
  }

  /** Returns the call, whose statistics serve only where a time is that of their series. */
  AggregateCall goingBy(Expr time) {
    FromStatistics timed =
        statistics == null ? null : new FromStatistics(statistics.of, time, statistics.state);
    return new AggregateCall(name, type, accumulator, inputs, ofStates, timed);
  }

  /** Returns the call that adds up states. */
  public AggregateCall merging(List<List<Expr>> states) {
    return new AggregateCall(name, type, accumulator, states, true, null);
  }

  /** Returns the call with each column replaced. */
  public AggregateCall over(IntFunction<Expr> columns) {
    FromStatistics moved =
        statistics == null || statistics.of == null
            ? statistics
            : new FromStatistics(
                statistics.of.over(columns),
                statistics.time == null ? null : statistics.time.over(columns),
                statistics.state);
    return new AggregateCall(
        name,
        type,
        accumulator,
        inputs.stream().map(args -> Expr.over(args, columns)).toList(),
        ofStates,
        moved);
  }

  /** Returns the arguments of all inputs. */
  public List<Expr> arguments() {
    return inputs.stream().flatMap(List::stream).toList();
  }

  @Override
  public String toString() {
    return ofStates || inputs.size() != 1
        ? name + " of parts"
        : inputs.get(0).stream()
            .map(Expr::toString)
            .collect(Collectors.joining(", ", name + "(", ")"));
  }
}
