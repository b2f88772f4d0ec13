package io.infill.query.window;

import static io.infill.query.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.query.aggregate.AggregateCall;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Literal;
import io.infill.query.expr.Types;
import io.infill.query.run.Refusals;
import io.infill.query.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One window function: an aggregate, or else one of {@link #NAMES}.
 *
 * @param args the value and the default, as far as the function has them
 * @param count the constant of lag, lead, nth_value or ntile
 */
public record WindowCall(
    String name,
    DataType type,
    List<Expr> args,
    long count,
    boolean ignoresNulls,
    @Nullable AggregateCall aggregate,
    Frame frame) {
  public static final List<String> NAMES =
      List.of(
          "row_number",
          "rank",
          "dense_rank",
          "percent_rank",
          "cume_dist",
          "ntile",
          "lag",
          "lead",
          "first_value",
          "last_value",
          "nth_value");

  public static WindowCall of(AggregateCall aggregate, Frame frame) {
    return new WindowCall(
        aggregate.name(), aggregate.type(), aggregate.arguments(), 0, false, aggregate, frame);
  }

  /** Checks the arguments of a function that is no aggregate. */
  public static WindowCall of(
      Types types, String name, List<Expr> args, boolean ignoresNulls, Frame frame) {
    boolean shifts = name.equals("lag") || name.equals("lead");
    int least =
        name.equals("nth_value")
            ? 2
            : shifts || name.endsWith("_value") || name.equals("ntile") ? 1 : 0;
    Refusals.requireArguments(name, args.size(), least, shifts ? 3 : least);
    if (!shifts && !name.endsWith("_value")) {
      if (ignoresNulls) {
        throw invalid("IGNORE NULLS does not go with " + name);
      }
      DataType type =
          name.equals("percent_rank") || name.equals("cume_dist")
              ? DataType.DOUBLE
              : DataType.INT64;
      return new WindowCall(
          name,
          type,
          List.of(),
          least == 0 ? 0 : count(types, name, args.get(0), 1),
          false,
          null,
          frame);
    }
    Expr value = args.get(0);
    long count = args.size() > 1 ? count(types, name, args.get(1), shifts ? 0 : 1) : 1;
    Expr otherwise = types.cast(args.size() > 2 ? args.get(2) : Literal.NULL, value.type());
    return new WindowCall(
        name, value.type(), List.of(value, otherwise), count, ignoresNulls, null, frame);
  }

  private static long count(Types types, String name, Expr given, int least) {
    Vector count =
        Literal.valueOf(types.require(given, DataType.INT64, name), "The count of " + name);
    if (count.isNull(0) || count.bits(0) < least) {
      throw invalid("The count of " + name + " must be at least " + least);
    }
    return Math.min(count.bits(0), Long.MAX_VALUE / 2);
  }

  boolean needsPeers() {
    return !List.of("row_number", "ntile", "lag", "lead").contains(name);
  }
}
