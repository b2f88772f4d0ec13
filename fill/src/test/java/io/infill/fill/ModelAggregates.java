package io.infill.fill;

import io.infill.fill.ModelFill.Value;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeSet;

/** The aggregates by brute force. */
final class ModelAggregates {
  private ModelAggregates() {}

  static Object of(Aggregate aggregate, NavigableMap<Long, Object> points) {
    if (points.isEmpty()) {
      return null;
    }
    List<Object> ordered =
        points.values().stream().filter(value -> !value.equals(Double.NaN)).toList();
    Comparator<Object> order = ModelCondition::order;
    return switch (aggregate) {
      case COUNT -> Long.valueOf(points.size());
      case SUM -> Double.valueOf(sum(points.values()));
      case AVG -> Double.valueOf(sum(points.values()) / points.size());
      case MIN_VALUE -> ordered.stream().min(order).orElse(Double.NaN);
      case MAX_VALUE -> ordered.stream().max(order).orElse(Double.NaN);
      case EXTREME ->
          ordered.stream()
              .max(Comparator.comparing((Object value) -> exact(value).abs()).thenComparing(order))
              .orElse(Double.NaN);
      case FIRST_VALUE -> points.firstEntry().getValue();
      case LAST_VALUE -> points.lastEntry().getValue();
      case MIN_TIME -> points.firstKey();
      case MAX_TIME -> points.lastKey();
      default -> throw new IllegalArgumentException();
    };
  }

  /** A time-weighted aggregate over [start, end] of a curve of doubles, in milliseconds. */
  static Double weighted(
      Aggregate aggregate,
      boolean stepwise,
      NavigableMap<Long, Object> curve,
      long start,
      long end) {
    TreeSet<Long> corners = new TreeSet<>(curve.subMap(start, true, end, true).keySet());
    corners.addAll(List.of(start, end));
    double area = 0;
    double covered = 0;
    for (long from : corners.headSet(end)) {
      long to = corners.higher(from);
      Value previous = Value.of(curve.floorEntry(from));
      Value next = Value.of(curve.ceilingEntry(to));
      if (previous != null && (stepwise || next != null)) {
        double mean =
            stepwise
                ? (double) previous.value()
                : ((double) ModelFill.line(previous, next, from)
                        + (double) ModelFill.line(previous, next, to))
                    / 2;
        area += mean * (double) (to - from);
        covered += (double) (to - from);
      }
    }
    return covered == 0 ? null : area / (aggregate == Aggregate.INTEGRAL ? 1000 : covered);
  }

  private static double sum(Collection<Object> values) {
    return values.contains(Double.NaN)
        ? Double.NaN
        : values.stream()
            .map(ModelAggregates::exact)
            .reduce(BigDecimal.ZERO, BigDecimal::add)
            .doubleValue();
  }

  static BigDecimal exact(Object value) {
    return value instanceof Long integer
        ? BigDecimal.valueOf(integer)
        : new BigDecimal(((Number) value).doubleValue());
  }
}
