package io.infill.spark;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.Fill;
import io.infill.fill.ops.Policy.Method;
import io.infill.fill.text.Span;
import io.infill.spark.common.SourceOptions;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The option {@code fill}, and those that go with it.
 *
 * @param hasBand whether the rows have the columns of a band
 * @param usesSiblings whether a value may depend on other series
 */
record FillMethodOptions(Fill fill, boolean hasBand, boolean usesSiblings) {
  static Method method(SourceOptions options) {
    return options
        .get("fill", text -> Method.named(text).orElse(Method.CONSTANT))
        .orElse(Method.NONE);
  }

  static FillMethodOptions parse(SourceOptions options, TimePrecision precision) {
    Method method = method(options);
    Fill plain =
        options
            .get("fill", text -> method == Method.CONSTANT ? constant(text) : Fill.named(text))
            .orElse(Fill.none());
    allow(options, "before", each -> each.ranges() > 0 && each.looksBack());
    allow(options, "after", each -> each.ranges() > 0 && each.looksAhead());
    allow(options, "maxGap", Method::bridges);
    allow(options, "period", Method.ESTIMATE::equals);
    allow(options, "alone", Method.ESTIMATE::equals);
    allow(options, "peers", Method.ESTIMATE::equals);
    allow(options, "ahead", Method.ESTIMATE::equals);
    options.allow(
        "ahead", options.has("end"), "the option end: rows otherwise stop at the last point");
    allow(options, "band", Method::hasBand);

    long before = options.get("before", text -> distance(text, precision)).orElse(Fill.UNBOUNDED);
    long after = options.get("after", text -> distance(text, precision)).orElse(Fill.UNBOUNDED);
    if (method.ranges() == 1 && method.looksBack() && method.looksAhead() && before != after) {
      throw SourceOptions.invalid(
          "Fill " + nameOf(method) + " needs the same distance in before and after");
    }
    Fill ranged =
        options.has("before") || options.has("after") ? plain.within(before, after) : plain;
    Fill turned =
        method == Method.CIRCULAR
            ? options.get("turn", text -> ranged.turn(SourceOptions.number(text))).orElse(ranged)
            : ranged;
    Fill timed =
        options.get("period", text -> turned.period(distance(text, precision))).orElse(turned);
    Fill helped =
        options.get("peers", text -> peers(timed, text, options.has("table"))).orElse(timed);
    Fill onward =
        options.get("ahead", text -> helped.ahead(distance(text, precision))).orElse(helped);
    Fill fill =
        options.get("maxGap", text -> onward.maxGap(distance(text, precision))).orElse(onward);
    boolean alone = options.get("alone", SourceOptions::flag).orElse(false);
    return new FillMethodOptions(
        alone ? fill.alone() : fill,
        options.get("band", SourceOptions::flag).orElse(method == Method.ESTIMATE),
        method == Method.ESTIMATE && !alone);
  }

  private static Fill peers(Fill fill, String text, boolean ofTable) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return SourceOptions.flag(text) ? fill.peers() : fill;
    }
    return ofTable
        ? fill.peersBy(Arrays.stream(text.split(",", -1)).map(String::strip).toArray(String[]::new))
        : fill.peers(text);
  }

  private static void allow(SourceOptions options, String key, Predicate<Method> takesIt) {
    options.allow(key, takesIt.test(method(options)), "fill " + names(takesIt, " or "));
  }

  private static String names(Predicate<Method> wanted, String between) {
    return Method.ofNeighbours().stream()
        .filter(wanted)
        .map(FillMethodOptions::nameOf)
        .collect(Collectors.joining(between));
  }

  private static String nameOf(Method method) {
    return method.word().toLowerCase(Locale.ROOT);
  }

  private static Fill constant(String text) {
    Optional<String> quoted = SourceOptions.unquoted(text);
    if (quoted.isPresent()) {
      return Fill.constant(quoted.get());
    }
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Fill.constant(SourceOptions.flag(text));
    }
    try {
      return Fill.number(text);
    } catch (InfillException e) {
      throw new IllegalArgumentException(
          names(any -> true, ", ") + ", none, or a constant such as 0, true or 'idle'", e);
    }
  }

  static long distance(String text, TimePrecision precision) {
    return text.equals("-1") ? Fill.UNBOUNDED : Span.parse(text, precision).fixedTicks(precision);
  }
}
