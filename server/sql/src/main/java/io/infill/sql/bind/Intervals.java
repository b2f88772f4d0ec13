package io.infill.sql.bind;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.text.Span;
import io.infill.fill.text.ValueText;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads constant expressions of intervals.
 *
 * @param calendar whether months stay months; if not, a month is 30 days and a year 365
 */
record Intervals(Binder binder, boolean calendar) {
  private static final Pattern PART =
      Pattern.compile("\\s*+([+-]?\\d{1,30}+(?:\\.\\d{1,30}+)?)\\s*+([a-zµ]++)\\s*+");
  private static final Pattern CLOCK =
      Pattern.compile(
          "\\s*+(?:(\\d{1,9}+)(?:\\s*+days?)?\\s++)?(\\d{1,9}+):([0-5]?\\d)(?::([0-5]?\\d(?:\\.\\d{1,9}+)?))?\\s*+");
  private static final long SECOND = 1_000_000_000;
  private static final long DAY = 86_400 * SECOND;

  static boolean isInterval(Node node) {
    return switch (node.op()) {
      case INTERVAL -> true;
      case NEGATE -> isInterval(node.arg(0));
      case ARITHMETIC ->
          switch (node.text()) {
            case "+", "-" -> isInterval(node.arg(1)) && isInterval(node.arg(0));
            case "*" -> isInterval(node.arg(1)) || isInterval(node.arg(0));
            default -> node.text().equals("/") && isInterval(node.arg(0));
          };
      default -> false;
    };
  }

  /** Reads an interval, which may also be written as a text or as a number of ticks. */
  Span read(Node node) {
    try {
      return isInterval(node) ? compute(node) : plain(binder.constant(node));
    } catch (ArithmeticException e) {
      throw invalid("An interval does not fit in 64 bits of " + precision().symbol());
    }
  }

  private Span plain(Constant constant) {
    return constant.kind() == Constant.Kind.TEXT
        ? parse(constant.text())
        : binder.literals().span(constant, "interval");
  }

  private Span compute(Node node) {
    if (node.op() == Node.Op.INTERVAL) {
      // A duration such as 1h30m needs no pattern.
      Constant written = node.constant();
      return calendar && written != null
          ? binder.literals().span(written, "interval")
          : parse(node.text());
    } else if (node.op() == Node.Op.NEGATE) {
      return compute(node.arg(0)).times(-1);
    }
    Node left = node.arg(0);
    Node right = node.arg(1);
    return switch (node.text()) {
      case "+" -> compute(left).plus(compute(right));
      case "-" -> compute(left).plus(compute(right).times(-1));
      case "/" -> divide(compute(left), factor(right));
      default ->
          isInterval(left)
              ? compute(left).times(factor(right))
              : compute(right).times(factor(left));
    };
  }

  private long factor(Node node) {
    return binder.integer(node, "factor of an interval");
  }

  private Span divide(Span span, long divisor) {
    long perDay = DAY / precision().nanosPerTick();
    if (divisor > 0 && span.months() % divisor == 0) {
      long ticks = Math.addExact(Math.multiplyExact(span.days() % divisor, perDay), span.ticks());
      if (ticks % divisor == 0) {
        return new Span(span.months() / divisor, span.days() / divisor, ticks / divisor);
      }
    }
    throw invalid("The interval cannot be divided by " + divisor + " exactly");
  }

  /** Reads words such as "1 hour", "1.5 days 10 minutes" or "1h30m". */
  private Span parse(String text) {
    Matcher part = PART.matcher(inWords(text.toLowerCase(Locale.ROOT)));
    int end = part.regionEnd();
    Span total = new Span(0, 0, 0);
    do {
      if (!part.lookingAt()) {
        throw bad(text, "is not one; write '90 seconds' or 1h30m");
      }
      total = total.plus(part(new BigDecimal(part.group(1)), part.group(2), text));
      part.region(part.end(), end);
    } while (part.regionStart() < end);
    return total;
  }

  /** Spells out SQL's "[days] hours:minutes[:seconds]", and leaves any other text as it is. */
  private static String inWords(String text) {
    Matcher clock = CLOCK.matcher(text);
    return clock.matches() ? clock.replaceFirst("0$1d $2h $3m 0$4s") : text;
  }

  private Span part(BigDecimal count, String unit, String text) {
    boolean plural = unit.length() > 2 && unit.endsWith("s");
    return switch (plural ? unit.substring(0, unit.length() - 1) : unit) {
      case "y", "yr", "year" -> months(count, 12, 365, text);
      case "quarter" -> months(count, 3, 90, text);
      case "mo", "mon", "month" -> months(count, 1, 30, text);
      case "w", "week" -> days(times(count, 7), text);
      case "d", "day" -> days(count, text);
      case "h", "hr", "hour" -> nanos(times(count, 3600 * SECOND), text);
      case "m", "min", "minute" -> nanos(times(count, 60 * SECOND), text);
      case "s", "sec", "second" -> nanos(times(count, SECOND), text);
      case "ms", "msec", "millisecond" -> nanos(times(count, 1_000_000), text);
      case "us", "µs", "usec", "microsecond" -> nanos(times(count, 1_000), text);
      case "ns", "nanosecond" -> nanos(count, text);
      default -> throw bad(text, "has the unknown unit " + ValueText.shown(unit));
    };
  }

  private Span months(BigDecimal count, int months, int days, String text) {
    if (!calendar) {
      return days(times(count, days), text);
    } else if (!isWhole(times(count, months))) {
      throw bad(text, "is not a whole number of months");
    }
    return new Span(times(count, months).longValueExact(), 0, 0);
  }

  private Span days(BigDecimal days, String text) {
    return isWhole(days) ? new Span(0, days.longValueExact(), 0) : nanos(times(days, DAY), text);
  }

  private Span nanos(BigDecimal nanos, String text) {
    BigDecimal ticks = nanos.divide(BigDecimal.valueOf(precision().nanosPerTick()));
    if (!isWhole(ticks)) {
      throw bad(text, "is finer than the database's precision, " + precision().symbol());
    }
    return new Span(0, 0, ticks.longValueExact());
  }

  private TimePrecision precision() {
    return binder.types().precision();
  }

  private static BigDecimal times(BigDecimal count, long factor) {
    return count.multiply(BigDecimal.valueOf(factor));
  }

  private static boolean isWhole(BigDecimal number) {
    return number.stripTrailingZeros().scale() <= 0;
  }

  private static InfillException bad(String text, String why) {
    return invalid("The interval " + ValueText.shown(text) + " " + why);
  }
}
