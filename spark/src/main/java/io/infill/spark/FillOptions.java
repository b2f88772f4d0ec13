package io.infill.spark;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.Fill;
import io.infill.fill.text.Span;
import io.infill.spark.common.Options;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the option {@code fill}, and those that go with it. */
final class FillOptions {
  private static final List<String> LOOK_BACK =
      List.of("previous", "previousuntillast", "nearest", "linear", "circular");
  private static final List<String> LOOK_AHEAD = List.of("next", "nearest", "linear", "circular");

  private static final List<String> BRIDGE = List.of("linear", "circular", "estimate");

  private FillOptions() {}

  static String method(Options options) {
    return options.get("fill", text -> text.toLowerCase(Locale.ROOT)).orElse("none");
  }

  /** Returns whether the rows have the columns of a band. */
  static boolean hasBand(Options options) {
    return options.get("band", Options::flag).orElse(method(options).equals("estimate"));
  }

  /** Returns whether a value may depend on other series. */
  static boolean usesSiblings(Options options) {
    return method(options).equals("estimate") && !options.get("alone", Options::flag).orElse(false);
  }

  static Fill parse(Options options, TimePrecision precision) {
    String method = method(options);
    Fill plain = options.get("fill", text -> plain(method, text)).orElse(Fill.none());
    options.allow(
        "before",
        LOOK_BACK.contains(method),
        "fill previous, previousUntilLast, nearest, linear or circular");
    options.allow("after", LOOK_AHEAD.contains(method), "fill next, nearest, linear or circular");
    options.allow("maxGap", BRIDGE.contains(method), "fill linear, circular or estimate");
    options.allow("period", method.equals("estimate"), "fill estimate");
    options.allow("alone", method.equals("estimate"), "fill estimate");
    options.allow(
        "band", method.equals("estimate") || method.equals("linear"), "fill estimate or linear");
    Optional<Long> before = options.get("before", text -> distance(text, precision));
    Optional<Long> after = options.get("after", text -> distance(text, precision));
    Fill fill =
        before.isEmpty() && after.isEmpty()
            ? plain
            : ranged(method, before.orElse(Fill.UNBOUNDED), after.orElse(Fill.UNBOUNDED));
    Fill tuned = tuned(fill, options, precision);
    return options.get("maxGap", text -> tuned.maxGap(distance(text, precision))).orElse(tuned);
  }

  private static Fill tuned(Fill fill, Options options, TimePrecision precision) {
    if (method(options).equals("circular")) {
      return options.get("turn", text -> fill.turn(Options.number(text))).orElse(fill);
    }
    Fill timed = options.get("period", text -> fill.period(distance(text, precision))).orElse(fill);
    return options.get("alone", Options::flag).orElse(false) ? timed.alone() : timed;
  }

  private static Fill plain(String method, String text) {
    return switch (method) {
      case "none" -> Fill.none();
      case "previous" -> Fill.previous();
      case "previousuntillast" -> Fill.previousUntilLast();
      case "next" -> Fill.next();
      case "nearest" -> Fill.nearest();
      case "linear" -> Fill.linear();
      case "circular" -> Fill.circular();
      case "estimate" -> Fill.estimate();
      case "true", "false" -> Fill.constant(method.equals("true"));
      default -> constant(text);
    };
  }

  private static Fill constant(String text) {
    Optional<String> quoted = Options.unquoted(text);
    if (quoted.isPresent()) {
      return Fill.constant(quoted.get());
    }
    try {
      return Fill.number(text);
    } catch (InfillException e) {
      throw new IllegalArgumentException(
          "previous, previousUntilLast, next, nearest, linear, circular, estimate, none, or a"
              + " constant such as 0, true or 'idle'",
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
      case "circular" -> Fill.circular(before, after);
      default -> Fill.linear(before, after);
    };
  }

  static long distance(String text, TimePrecision precision) {
    return text.equals("-1") ? Fill.UNBOUNDED : Span.parse(text, precision).fixedTicks(precision);
  }
}
