package io.infill.spark;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.Fill;
import io.infill.sql.syntax.Span;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the options {@code fill}, {@code before}, {@code after} and {@code maxGap}. */
final class FillOptions {
  private static final List<String> LOOK_BACK =
      List.of("previous", "previousuntillast", "nearest", "linear");
  private static final List<String> LOOK_AHEAD = List.of("next", "nearest", "linear");

  private FillOptions() {}

  static Fill parse(Options options, TimePrecision precision) {
    String method = options.get("fill", text -> text.toLowerCase(Locale.ROOT)).orElse("none");
    Fill plain = options.get("fill", text -> plain(method, text)).orElse(Fill.none());
    options.allow(
        "before",
        LOOK_BACK.contains(method),
        "fill previous, previousUntilLast, nearest or linear");
    options.allow("after", LOOK_AHEAD.contains(method), "fill next, nearest or linear");
    options.allow("maxGap", method.equals("linear"), "fill linear");
    Optional<Long> before = options.get("before", text -> distance(text, precision));
    Optional<Long> after = options.get("after", text -> distance(text, precision));
    Fill fill =
        before.isEmpty() && after.isEmpty()
            ? plain
            : ranged(method, before.orElse(Fill.UNBOUNDED), after.orElse(Fill.UNBOUNDED));
    return options.get("maxGap", text -> fill.maxGap(distance(text, precision))).orElse(fill);
  }

  private static Fill plain(String method, String text) {
    return switch (method) {
      case "none" -> Fill.none();
      case "previous" -> Fill.previous();
      case "previousuntillast" -> Fill.previousUntilLast();
      case "next" -> Fill.next();
      case "nearest" -> Fill.nearest();
      case "linear" -> Fill.linear();
      case "true", "false" -> Fill.constant(method.equals("true"));
      default -> constant(text);
    };
  }

  private static Fill constant(String text) {
    if (text.length() >= 2 && text.startsWith("'") && text.endsWith("'")) {
      return Fill.constant(text.substring(1, text.length() - 1).replace("''", "'"));
    }
    try {
      return Fill.number(text);
    } catch (InfillException e) {
      throw new IllegalArgumentException(
          "previous, previousUntilLast, next, nearest, linear, none, or a constant such as 0, true"
              + " or 'idle'",
          e);
    }
  }

  private static Fill ranged(String method, long before, long after) {
    if (method.equals("nearest") && before != after) {
      throw Options.invalid("Fill nearest needs the same distance in before and after");
    }
    return switch (method) {
      case "previous" -> Fill.previous(before);
      case "previousuntillast" -> Fill.previousUntilLast(before);
      case "next" -> Fill.next(after);
      case "nearest" -> Fill.nearest(before);
      default -> Fill.linear(before, after);
    };
  }

  private static long distance(String text, TimePrecision precision) {
    return text.equals("-1") ? Fill.UNBOUNDED : Span.parse(text, precision).fixedTicks(precision);
  }
}
