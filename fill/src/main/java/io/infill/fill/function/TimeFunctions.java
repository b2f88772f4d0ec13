package io.infill.fill.function;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Late;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Types;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Vector;
import java.time.ZonedDateTime;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

/** Functions of times, in the session's zone. */
final class TimeFunctions {
  private TimeFunctions() {}

  static void define(Catalogue all) {
    all.scalar(
        "now",
        args ->
            new Late(
                "now",
                DataType.TIMESTAMP,
                args.count(0, 0).all(),
                null,
                (run, none) -> Literal.of(DataType.TIMESTAMP, run.context().now())));
    all.scalar("extract", TimeFunctions::extract);
  }

  /** The arguments are the name of the part, as a constant text, and the time. */
  private static Expr extract(CallArguments args) {
    Vector name = args.constant(args.count(2, 2).text(0), "The part to extract");
    ToLongFunction<ZonedDateTime> part = part(name.isNull(0) ? "null" : name.string(0));
    Expr time =
        args.get(1).type() == DataType.DATE
            ? args.types().cast(args.get(1), DataType.TIMESTAMP)
            : args.typed(1, DataType.TIMESTAMP);
    Types types = args.types();
    return args.call(
        DataType.INT64,
        List.of(args.get(0), time),
        (in, row, out) ->
            out.set(
                row,
                part.applyAsLong(types.precision().instant(in[1].bits(row)).atZone(types.zone()))));
  }

  private static ToLongFunction<ZonedDateTime> part(String name) {
    return switch (name.toUpperCase(Locale.ROOT)) {
      case "YEAR" -> ZonedDateTime::getYear;
      case "QUARTER" -> time -> time.get(IsoFields.QUARTER_OF_YEAR);
      case "MONTH" -> ZonedDateTime::getMonthValue;
      case "WEEK" -> time -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      case "DAY", "DAY_OF_MONTH" -> ZonedDateTime::getDayOfMonth;
      case "DOW", "DAY_OF_WEEK" -> time -> time.getDayOfWeek().getValue();
      case "DOY", "DAY_OF_YEAR" -> ZonedDateTime::getDayOfYear;
      case "HOUR" -> ZonedDateTime::getHour;
      case "MINUTE" -> ZonedDateTime::getMinute;
      case "SECOND" -> ZonedDateTime::getSecond;
      case "MS" -> time -> time.getNano() / 1_000_000;
      case "US" -> time -> time.getNano() / 1_000 % 1_000;
      case "NS" -> time -> time.getNano() % 1_000;
      default ->
          throw invalid(
              "EXTRACT takes YEAR, QUARTER, MONTH, WEEK, DAY, DOW, DOY, HOUR, MINUTE, SECOND, MS, US or NS, not "
                  + ValueText.shown(name));
    };
  }
}
