package io.infill.sql.bind;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Select;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Selection;
import io.infill.fill.request.StandIn;
import io.infill.fill.text.Choices;
import io.infill.fill.vector.Vector;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import java.util.List;
import java.util.Objects;

/**
 * Turns a call of an aggregate, with its options, into a column of a typed query. For both
 * dialects.
 */
public final class SeriesCalls {

  private SeriesCalls() {}

  /** Returns the column of a call whose first argument is a series. */
  public static Select select(Execution run, Aggregate aggregate, Node call, Series series) {
    int method = TotalCalls.methodOf(call);
    return method > 0
        ? estimated(run, aggregate, call, method, series)
        : plain(run, aggregate, call, series);
  }

  private static Select estimated(
      Execution run, Aggregate aggregate, Node call, int method, Series series) {
    List<Node> args = call.args();
    Refusals.requireArguments(call.text(), args.size(), 1, 3);
    Select select = Select.of(aggregate, series).estimated();
    if (args.size() == 3) {
      Node other = args.get(3 - method);
      select =
          aggregate == Aggregate.INCREASE || aggregate == Aggregate.RATE
              ? select.wrap(number(run, other, "wrap"))
              : select.maxGap(ticks(run, other, "limit on holding"));
    }
    return select;
  }

  private static Select plain(Execution run, Aggregate aggregate, Node call, Series series) {
    int count = call.args().size();
    int most =
        switch (aggregate) {
          case INTEGRAL, TIME_WEIGHTED_AVG, DURATION_IN -> 3;
          case INCREASE, RATE, CIRCULAR_AVG -> 2;
          default -> 1;
        };
    boolean needsValue = aggregate == Aggregate.DURATION_IN && series.type() != DataType.BOOLEAN;
    Refusals.requireArguments(call.text(), count, needsValue ? 2 : 1, most);
    if (count == 1) {
      return Select.of(aggregate, series);
    }
    Binder constants = Binder.ofConstants(run);
    Node second = call.arg(1);
    if (most == 2 && aggregate != Aggregate.CIRCULAR_AVG && second.isLiteral(Constant.Kind.TEXT)) {
      Choices.pick("method", second.text(), List.of("linear", "estimate"));
      return Select.of(aggregate, series);
    } else if (most == 2) {
      Select plain = Select.of(aggregate, series);
      return aggregate == Aggregate.CIRCULAR_AVG
          ? plain.turn(FillOption.number(constant(constants, second, "turn"), "turn"))
          : plain.wrap(FillOption.number(constant(constants, second, "wrap"), "wrap"));
    }
    Select select;
    if (aggregate == Aggregate.DURATION_IN) {
      select = Select.durationIn(series, state(constants, second, series.type()));
    } else if (count == 2 && second.has(Node.Op.INTERVAL)) {
      return Select.of(aggregate, series).maxGap(ticks(run, second, "limit on holding"));
    } else {
      boolean holds =
          Choices.pick("method", second.text(), List.of("linear", "previous", "estimate"))
              .equals("previous");
      select = holds ? Select.of(aggregate, series).stepwise() : Select.of(aggregate, series);
    }
    return count == 2 ? select : select.maxGap(ticks(run, call.arg(2), "limit on holding"));
  }

  /** Returns the aggregate that a call makes of any values, which a title names. */
  public static Selection ofValues(Execution run, Node call, String title, DataType type) {
    return Fronts.inner(
            select(
                run, Objects.requireNonNull(Calls.ofSeries(call)), call, new StandIn(title, type)))
        .asking(TotalCalls.partOf(call));
  }

  /** Returns a constant length of time: an interval, or a number of ticks. */
  public static long ticks(Execution run, Node length, String what) {
    Binder constants = Binder.ofConstants(run);
    return length.has(Node.Op.INTERVAL) || length.isLiteral(Constant.Kind.TEXT)
        ? constants.ticks(length)
        : FillOption.range(constant(constants, length, what), what, run.literals());
  }

  /** Returns a constant number. */
  public static double number(Execution run, Node number, String what) {
    return FillOption.number(constant(Binder.ofConstants(run), number, what), what);
  }

  private static Constant constant(Binder constants, Node node, String what) {
    requireConstant(node, what);
    return constants.constant(node);
  }

  private static void requireConstant(Node node, String what) {
    if (node.has(Node.Op.NAME) || node.has(Node.Op.COLUMN) || node.has(Node.Op.TIME)) {
      throw Refusals.invalid(
          "The " + what + " must be a constant, such as 5 or 'on', and not a name");
    }
  }

  private static Object state(Binder constants, Node node, DataType type) {
    requireConstant(node, "value of duration_in");
    Expr given =
        constants.isUnknown(node)
            ? constants.types().cast(Literal.of(0), type)
            : constants.bind(node);
    Vector value =
        constants.value(constants.types().toward(given, type), "The value of duration_in");
    if (value.isNull(0)) {
      throw Refusals.invalid("duration_in needs a value, and NULL is none");
    } else if (value.isText()) {
      return value.type() == DataType.BLOB ? value.text(0) : value.string(0);
    } else if (value.type() == DataType.BOOLEAN) {
      return value.isTrue(0);
    }
    return value.isReal() ? (Object) value.real(0) : (Object) value.bits(0);
  }
}
