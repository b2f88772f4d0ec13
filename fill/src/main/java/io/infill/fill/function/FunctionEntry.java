package io.infill.fill.function;

import io.infill.fill.Aggregate;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.ops.Policy;
import io.infill.fill.over.WindowFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an entry of the {@link Catalogue} is. A binder checks the arguments of a call, and returns
 * what computes it.
 */
public sealed interface FunctionEntry {
  /** A function of one row. */
  record Scalar(Function<CallArguments, Expr> binder) implements FunctionEntry {}

  /**
   * An aggregate of rows.
   *
   * @param ofSeries what gives the same for one stored series, without making rows of it
   */
  record OfRows(Function<CallArguments, AggregateCall> binder, @Nullable Aggregate ofSeries)
      implements FunctionEntry {}

  /**
   * An aggregate of what happens between the points of one series.
   *
   * @param poolsByMean whether that of several series is the mean of theirs, and not the sum
   */
  record OfCurve(Aggregate aggregate, boolean poolsByMean) implements FunctionEntry {}

  /** A function that needs OVER. */
  record OfWindow(WindowFunction kind) implements FunctionEntry {}

  /** A function that fills an aggregate in the bins that lack it. */
  record Filler(Policy.Method method) implements FunctionEntry {}

  /** A function that changes the plan of its query, so that the dialect binds it. */
  record OfPlan() implements FunctionEntry {}
}
