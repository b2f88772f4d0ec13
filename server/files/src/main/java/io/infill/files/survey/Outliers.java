package io.infill.files.survey;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * The numbers at the ends of a column's range that may stand for no value, each with its count.
 *
 * @param codes the usual codes that lie far outside the other values
 * @param suspects any other number that repeats far outside them
 */
record Outliers(Map<Double, Long> codes, Map<Double, Long> suspects) {
  static final Outliers NONE = new Outliers(Map.of(), Map.of());

  private static final double FAR = 3;
  private static final Pattern CODE =
      Pattern.compile(
          "-(?:99+(?:\\.9+)?|[67]9{3,}|([78])\\1{3,}|999\\.25|3276[78]|214748364[78])|9{4,}(?:\\.9+)?|999\\.9+|[67]999");
  private static final Pattern NINES = Pattern.compile("99+(?:\\.9+)?");

  /** Judges a column's extremes, with the nines that the file as a whole shows to be a code. */
  static Outliers of(Map<Double, Long> extremes, Optional<Double> nines, DoublePredicate isKept) {
    TreeMap<Double, Long> others = new TreeMap<>(extremes);
    others.keySet().removeIf(Outliers::isCode);
    Map<Double, Long> codes = new TreeMap<>();
    TreeMap<Double, Long> rest = new TreeMap<>();
    extremes.forEach(
        (value, count) -> {
          boolean isFar = others.isEmpty() ? value <= -999 : isFar(value, others, FAR);
          (((isFar && isCode(value)) || nines.equals(Optional.of(value))) && !isKept.test(value)
                  ? codes
                  : rest)
              .put(value, count);
        });
    Map<Double, Long> suspects = new TreeMap<>();
    for (double end :
        rest.size() < 3 ? List.<Double>of() : List.of(rest.firstKey(), rest.lastKey())) {
      TreeMap<Double, Long> without = new TreeMap<>(rest);
      long count = Objects.requireNonNull(without.remove(end));
      boolean isLikeCode = isCode(end) || NINES.matcher(spell(end)).matches();
      // A small negative number below positive ones is only far if those are smaller still.
      boolean isLarge = end <= -50 || isFar(Math.abs(end), without, isLikeCode ? 1.5 : FAR);
      if (count > 1
          && isLarge
          && isFar(end, without, isLikeCode ? 1.5 : FAR)
          && !isKept.test(end)) {
        suspects.put(end, count);
      }
    }
    return codes.isEmpty() && suspects.isEmpty() ? NONE : new Outliers(codes, suspects);
  }

  /**
   * Returns a column's highest number if it is all nines, and alone or well above the others. A
   * whole 99 is a common reading, so it must lie farther out.
   */
  static Optional<Double> nines(Map<Double, Long> extremes, boolean hasDecimals) {
    TreeMap<Double, Long> others = new TreeMap<>(extremes);
    Map.Entry<Double, Long> highest = others.pollLastEntry();
    if (highest == null || !NINES.matcher(spell(highest.getKey())).matches()) {
      return Optional.empty();
    }
    others.keySet().removeIf(Outliers::isCode);
    boolean isCommon = highest.getKey() == 99 && !hasDecimals;
    boolean isFar =
        others.isEmpty() ? !isCommon : isFar(highest.getKey(), others, isCommon ? 5 : 2);
    return isFar ? Optional.of(highest.getKey()) : Optional.empty();
  }

  /**
   * A negative number must lie so many times as far below zero as any other; a positive one, from
   * it.
   */
  private static boolean isFar(double value, TreeMap<Double, Long> others, double times) {
    return value < 0
        ? value < times * Math.min(0, others.firstKey())
        : value > times * Math.max(others.lastKey(), -others.firstKey());
  }

  private static boolean isCode(double value) {
    // The fill values of NetCDF and of climate models, and the largest float.
    double size = Math.abs(value);
    return size >= 1e19
        ? DoubleStream.of(1e20, 1e30, 9.96921e36, 9.9e37, 3.4028235e38)
            .anyMatch(code -> Math.abs(size / code - 1) < 1e-3)
        : CODE.matcher(spell(value)).matches();
  }

  /** Spells a number as it would be typed. */
  static String spell(double value) {
    return Math.abs(value) >= 1e19
        ? Double.toString(value)
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
