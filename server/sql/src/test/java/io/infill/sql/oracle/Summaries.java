package io.infill.sql.oracle;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Aggregates and fills as the manual defines them, on plain collections. */
final class Summaries {
  /** Those that need no order in time, and so may pool several devices. */
  static final List<String> POOLED =
      List.of(
          "count",
          "sum",
          "avg",
          "min_value",
          "max_value",
          "extreme",
          "min_time",
          "max_time",
          "var_pop",
          "stddev");

  static final List<String> OF_ONE_DEVICE = List.of("first_value", "last_value");

  record Point(long time, double value) {}

  private Summaries() {}

  /** Returns an aggregate of one or more points, or null if it has no value. */
  static Double of(String aggregate, List<Point> points) {
    List<Double> values = points.stream().map(Point::value).toList();
    int count = values.size();
    double sum = values.stream().mapToDouble(x -> x).sum();
    double squares = values.stream().mapToDouble(x -> Math.pow(x - sum / count, 2)).sum();
    Point first = Collections.min(points, Comparator.comparingLong(Point::time));
    Point last = Collections.max(points, Comparator.comparingLong(Point::time));
    double least = Collections.min(values);
    double greatest = Collections.max(values);
    return switch (aggregate) {
      case "count" -> Double.valueOf(count);
      case "sum" -> Double.valueOf(sum);
      case "avg" -> Double.valueOf(sum / count);
      case "min_value" -> Double.valueOf(least);
      case "max_value" -> Double.valueOf(greatest);
      case "extreme" -> Double.valueOf(-least > greatest ? least : greatest);
      case "min_time" -> Double.valueOf((double) first.time());
      case "max_time" -> Double.valueOf((double) last.time());
      case "first_value" -> Double.valueOf(first.value());
      case "last_value" -> Double.valueOf(last.value());
      case "var_pop" -> Double.valueOf(squares / count);
      case "stddev" -> count < 2 ? null : Double.valueOf(Math.sqrt(squares / (count - 1)));
      default -> throw new IllegalArgumentException(aggregate);
    };
  }

  /** Returns the known values and those that a method gives the other labels. */
  static NavigableMap<Long, Double> filled(
      NavigableMap<Long, Double> known, Iterable<Long> labels, String method) {
    NavigableMap<Long, Double> all = new TreeMap<>(known);
    for (long label : labels) {
      Map.Entry<Long, Double> before = known.floorEntry(label);
      Map.Entry<Long, Double> after = known.ceilingEntry(label);
      if (known.containsKey(label)) {
        continue;
      }
      if (method.equals("previous") && before != null) {
        all.put(label, before.getValue());
      } else if (method.equals("linear") && before != null && after != null) {
        double share = (label - before.getKey()) / (double) (after.getKey() - before.getKey());
        all.put(label, before.getValue() + (after.getValue() - before.getValue()) * share);
      } else if (method.matches("\\d+")) {
        all.put(label, Double.valueOf(method));
      }
    }
    return all;
  }
}
