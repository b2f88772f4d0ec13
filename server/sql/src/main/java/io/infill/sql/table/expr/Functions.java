package io.infill.sql.table.expr;

import static io.infill.sql.run.Refusals.invalid;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.sql.run.Refusals;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** The functions of one row. */
public record Functions(Binder binder, Node call) {
  /** A double has no digit further than this from the decimal point. */
  private static final int MAX_DIGITS = 400;

  /** Refuses a call with too few or too many arguments. */
  public static void requireArguments(Node call, int least, int most) {
    int count = call.args().size();
    if (count < least || count > most) {
      String wanted =
          least == most
              ? Integer.toString(least)
              : most == Integer.MAX_VALUE ? "at least " + least : least + " to " + most;
      throw invalid(
          "The number of arguments of %s() must be %s, but is %d"
              .formatted(call.text(), wanted, count));
    }
  }

  Term bind() {
    return switch (call.text()) {
      case "now" -> now();
      case "date_bin", Bins.GAPFILL, "time_slice" -> bin();
      case "coalesce" -> coalesce();
      case "abs" -> abs();
      case "round" -> round();
      case "floor" -> onReal(Math::floor);
      case "ceil" -> onReal(Math::ceil);
      case "sqrt" -> onReal(Math::sqrt);
      case "lower" -> onText(text -> text.toLowerCase(Locale.ROOT));
      case "upper" -> onText(text -> text.toUpperCase(Locale.ROOT));
      default -> throw Refusals.unsupported("The function " + call.text() + "()");
    };
  }

  private Term now() {
    requireArguments(call, 0, 0);
    return Term.constant(DataType.TIMESTAMP, binder.run.literals().now());
  }

  private Term bin() {
    Bins bins = Bins.of(binder, call);
    Term time = binder.bind(Bins.input(call).orElseThrow());
    return binder
        .types
        .require(time, DataType.TIMESTAMP, call.text())
        .map(DataType.TIMESTAMP, value -> bins.label((Long) value));
  }

  private Term coalesce() {
    requireArguments(call, 1, Integer.MAX_VALUE);
    List<Term> terms = binder.types.unite(binder.all(call.args()));
    return Term.from(
        terms.get(0).type(),
        terms,
        row -> {
          Object value = null;
          for (int i = 0; value == null && i < terms.size(); i++) {
            value = terms.get(i).of(row);
          }
          return value;
        });
  }

  private Term number(int most) {
    requireArguments(call, 1, most);
    return binder.number(call.arg(0), call.text());
  }

  private Term abs() {
    Term number = number(1);
    return number.isInteger()
        ? number.map(
            DataType.INT64,
            value -> Arithmetic.exact("-", (a, b) -> Math.absExact(b), 0, (Long) value))
        : number.map(number.type(), value -> Math.abs((Double) value));
  }

  private Term round() {
    Term number = number(2);
    long digits =
        call.args().size() == 1
            ? 0
            : binder.run.literals().integer(binder.constant(call.arg(1)), "number of digits");
    int scale = (int) Math.max(-MAX_DIGITS, Math.min(MAX_DIGITS, digits));
    return number.isInteger() && scale >= 0
        ? number
        : number.map(DataType.DOUBLE, value -> round(((Number) value).doubleValue(), scale));
  }

  /** Rounds the number as it prints, with halves away from zero. */
  static double round(double value, int digits) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(digits, RoundingMode.HALF_UP).doubleValue()
        : value;
  }

  private Term onReal(DoubleUnaryOperator function) {
    return number(1)
        .map(DataType.DOUBLE, value -> function.applyAsDouble(((Number) value).doubleValue()));
  }

  private Term onText(UnaryOperator<String> function) {
    requireArguments(call, 1, 1);
    return binder
        .types
        .require(binder.bind(call.arg(0)), DataType.STRING, call.text())
        .map(
            DataType.STRING,
            text -> Values.ofText(function.apply(new String((byte[]) text, UTF_8))));
  }
}
