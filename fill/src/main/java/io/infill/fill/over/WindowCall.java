package io.infill.fill.over;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Types;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One call with OVER: of a window function, or else of an aggregate.
 *
 * @param args the value and the default, as far as the function has them
 * @param count the constant of lag, lead, nth_value or ntile
 */
public record WindowCall(
    @Nullable WindowFunction function,
    DataType type,
    List<Expr> args,
    long count,
    boolean ignoresNulls,
    @Nullable AggregateCall aggregate,
    Frame frame) {
  public static WindowCall of(AggregateCall aggregate, Frame frame) {
    return new WindowCall(
        null, aggregate.type(), aggregate.arguments(), 0, false, aggregate, frame);
  }

  /** Checks the arguments of a window function. */
  public static WindowCall of(
      Types types, WindowFunction function, List<Expr> args, boolean ignoresNulls, Frame frame) {
    Refusals.requireArguments(
        function.title(),
        args.size(),
        function.arguments,
        function.shifts() ? 3 : function.arguments);
    if (function.type != null) {
      if (ignoresNulls) {
        throw invalid("IGNORE NULLS does not go with " + function.title());
      }
      long count = args.isEmpty() ? 0 : count(types, function, args.get(0), 1);
      return new WindowCall(function, function.type, List.of(), count, false, null, frame);
    }
    Expr value = args.get(0);
    long count =
        args.size() > 1 ? count(types, function, args.get(1), function.shifts() ? 0 : 1) : 1;
    Expr otherwise = types.cast(args.size() > 2 ? args.get(2) : Literal.NULL, value.type());
    return new WindowCall(
        function, value.type(), List.of(value, otherwise), count, ignoresNulls, null, frame);
  }

  private static long count(Types types, WindowFunction function, Expr given, int least) {
    String what = "The count of " + function.title();
    Vector count = Literal.valueOf(types.require(given, DataType.INT64, function.title()), what);
    if (count.isNull(0) || count.bits(0) < least) {
      throw invalid(what + " must be at least " + least);
    }
    return Math.min(count.bits(0), Long.MAX_VALUE / 2);
  }

  /** Returns the call with each expression changed. */
  public WindowCall map(UnaryOperator<Expr> change) {
    return aggregate != null
        ? of(aggregate.map(change), frame)
        : new WindowCall(
            function, type, args.stream().map(change).toList(), count, ignoresNulls, null, frame);
  }

  String name() {
    return function != null ? function.title() : Objects.requireNonNull(aggregate).name();
  }

  boolean needsPeers() {
    return function == null || function.needsPeers();
  }
}
