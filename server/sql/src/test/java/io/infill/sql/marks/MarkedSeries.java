package io.infill.sql.marks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/** The model of one series with its marks, as sorted maps that are walked tick by tick. */
final class MarkedSeries {
  static final double CONSTANT = -1;

  final NavigableMap<Long, Double> points = new TreeMap<>();
  final NavigableMap<Long, Double> bad = new TreeMap<>();
  final NavigableSet<Long> off = new TreeSet<>();

  /** Returns how many points it set aside. */
  int setAside(Predicate<Long> test) {
    List<Long> times = points.keySet().stream().filter(test).toList();
    times.forEach(time -> bad.put(time, points.remove(time)));
    return times.size();
  }

  void unmark(long from, long to) {
    bad.subMap(from, true, to, true).forEach(points::putIfAbsent);
    forget(from, to);
  }

  void delete(long from, long to) {
    points.subMap(from, true, to, true).clear();
    forget(from, to);
  }

  private void forget(long from, long to) {
    bad.subMap(from, true, to, true).clear();
    off.subSet(from, true, to, true).clear();
  }

  boolean isOff(long time) {
    boolean isOff = false;
    for (long tick = 0; tick <= time; tick++) {
      isOff = off.contains(tick) || (isOff && !points.containsKey(tick));
    }
    return isOff;
  }

  /** Returns whether the series stays on from a time until its next point. */
  private boolean reachesNext(long time) {
    Long next = points.higherKey(time);
    return next != null && off.subSet(time, true, next, false).isEmpty();
  }

  /** Returns the value at a time among some others, which are its points or its windows. */
  Double fill(NavigableMap<Long, Double> values, long time, String method) {
    if (values.containsKey(time) || isOff(time)) {
      return values.get(time);
    }
    Map.Entry<Long, Double> before = values.lowerEntry(time);
    Map.Entry<Long, Double> after = reachesNext(time) ? values.higherEntry(time) : null;
    Map.Entry<Long, Double> taken =
        switch (method) {
          case "previous" -> before;
          case "next" -> after;
          case "nearest" ->
              before != null && (after == null || time - before.getKey() <= after.getKey() - time)
                  ? before
                  : after;
          case "linear" ->
              before == null || after == null
                  ? null
                  : Map.entry(time, line(before, after, (double) time));
          default -> Map.entry(time, CONSTANT);
        };
    return taken == null ? null : taken.getValue();
  }

  private static double line(Map.Entry<Long, Double> a, Map.Entry<Long, Double> b, double time) {
    return a.getValue()
        + (b.getValue() - a.getValue()) * (time - a.getKey()) / (b.getKey() - a.getKey());
  }

  /** Returns the greatest value of each window that has any. */
  NavigableMap<Long, Double> windows(long width) {
    NavigableMap<Long, Double> greatest = new TreeMap<>();
    points.forEach((time, value) -> greatest.merge(time - time % width, value, Math::max));
    return greatest;
  }

  /** Returns the area in [from, to), in seconds, or null if no time counts. */
  Double integral(long from, long to, boolean held) {
    Double area = null;
    for (long tick = from; tick < to; tick++) {
      Map.Entry<Long, Double> before = points.floorEntry(tick);
      if (before != null && !isOff(tick) && (held || reachesNext(tick))) {
        double value =
            held ? before.getValue() : line(before, points.higherEntry(tick), tick + 0.5);
        area = (area == null ? 0 : area) + value / 1000;
      }
    }
    return area;
  }

  /** Returns each point after which the series was on, and silent, for longer than some ticks. */
  List<Long> gapStarts(long longerThan) {
    List<Long> starts = new ArrayList<>();
    for (long point : points.keySet()) {
      Long next = points.higherKey(point);
      long end = point;
      while (next != null && end < next && !isOff(end)) {
        end++;
      }
      if (end - point > longerThan) {
        starts.add(point);
      }
    }
    return starts;
  }
}
