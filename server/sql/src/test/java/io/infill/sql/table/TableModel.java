package io.infill.sql.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** The table (time, site, unit, v, n) as a sorted map, and its queries by brute force. */
final class TableModel {
  /** Slices count from 2000. */
  private static final long FIRST_SLICE = 946_684_800_000L;

  private static final Comparator<String> TEXT = Comparator.nullsLast(Comparator.naturalOrder());
  private static final Comparator<Row> BY_KEY =
      Comparator.comparing(Row::site, TEXT).thenComparing(Row::unit).thenComparing(Row::time);

  record Row(long time, String site, long unit, Double v, Long n) {}

  private final TreeMap<Row, Row> rows = new TreeMap<>(BY_KEY);

  void insert(Row row) {
    rows.merge(
        row,
        row,
        (old, now) ->
            new Row(
                row.time,
                row.site,
                row.unit,
                now.v != null ? now.v : old.v,
                now.n != null ? now.n : old.n));
  }

  void delete(Predicate<Row> test) {
    rows.values().removeIf(test);
  }

  List<Row> where(Predicate<Row> test) {
    return rows.values().stream().filter(test).toList();
  }

  static Map<String, List<Row>> bySite(List<Row> rows) {
    Map<String, List<Row>> groups = new TreeMap<>(TEXT);
    rows.forEach(row -> groups.computeIfAbsent(row.site, site -> new ArrayList<>()).add(row));
    return groups;
  }

  /** Returns count(*), count(v), avg(v), max(n), first(v) and last(n). */
  static List<Object> aggregates(List<Row> group) {
    List<Row> byTime = group.stream().sorted(Comparator.comparing(Row::time)).toList();
    List<Double> vs = byTime.stream().map(Row::v).filter(Objects::nonNull).toList();
    List<Long> ns = byTime.stream().map(Row::n).filter(Objects::nonNull).toList();
    return Arrays.asList(
        (long) group.size(),
        (long) vs.size(),
        vs.isEmpty() ? null : vs.stream().mapToDouble(v -> v).sum() / vs.size(),
        ns.stream().max(Long::compare).orElse(null),
        vs.isEmpty() ? null : vs.get(0),
        ns.isEmpty() ? null : ns.get(ns.size() - 1));
  }

  /**
   * Returns each bin that overlaps [from, to] and then its aggregates, null if it has too few rows.
   */
  static List<List<Object>> bins(
      List<Row> group, long from, long to, long width, long origin, int leastRows) {
    List<List<Object>> bins = new ArrayList<>();
    for (long bin = from - Math.floorMod(from - origin, width); bin <= to; bin += width) {
      long start = bin;
      List<Row> inside =
          group.stream().filter(row -> row.time >= start && row.time < start + width).toList();
      List<Object> row = new ArrayList<>(List.of(bin));
      row.addAll(inside.size() >= leastRows ? aggregates(inside) : Arrays.asList(new Object[6]));
      bins.add(row);
    }
    return bins;
  }

  /** Fills a column of rows that start with their time, from at most a distance back. */
  static void fill(List<List<Object>> rows, int column, boolean linear, long before) {
    List<List<Object>> known = rows.stream().filter(row -> row.get(column) != null).toList();
    for (List<Object> row : rows) {
      long time = (Long) row.get(0);
      List<Object> previous =
          known.stream().filter(it -> (Long) it.get(0) < time).reduce((a, b) -> b).orElse(null);
      List<Object> next =
          known.stream().filter(it -> (Long) it.get(0) > time).findFirst().orElse(null);
      if (row.get(column) != null || previous == null || time - (Long) previous.get(0) > before) {
        continue;
      }
      if (!linear) {
        row.set(column, previous.get(column));
      } else if (next != null) {
        row.set(
            column,
            line(
                (Long) previous.get(0),
                previous.get(column),
                (Long) next.get(0),
                next.get(column),
                time));
      }
    }
  }

  private static Object line(long t0, Object v0, long t1, Object v1, long time) {
    if (v0 instanceof Long whole) {
      return whole + ((Long) v1 - whole) * (time - t0) / (t1 - t0);
    }
    return (Double) v0 + ((Double) v1 - (Double) v0) * (time - t0) / (t1 - t0);
  }

  /** Returns each slice of one device's rows, with the first and last v, constant then linear. */
  static List<List<Object>> slices(List<Row> device, long width, boolean ignoreNulls) {
    List<Row> used = device.stream().filter(row -> !ignoreNulls || row.v != null).toList();
    long first = device.get(0).time;
    List<List<Object>> slices = new ArrayList<>();
    for (long start = first - Math.floorMod(first - FIRST_SLICE, width);
        start <= device.get(device.size() - 1).time;
        start += width) {
      slices.add(
          new ArrayList<>(
              Arrays.asList(
                  start,
                  valueAt(used, start, false),
                  valueAt(used, start + width - 1, false),
                  valueAt(used, start, true),
                  valueAt(used, start + width, true))));
    }
    return slices;
  }

  private static Object valueAt(List<Row> rows, long time, boolean linear) {
    Row previous = rows.stream().filter(row -> row.time <= time).reduce((a, b) -> b).orElse(null);
    if (previous == null || previous.v == null || !linear || previous.time == time) {
      return previous == null ? null : previous.v;
    }
    Row next = rows.stream().filter(row -> row.time > time).findFirst().orElse(null);
    return next == null || next.v == null
        ? null
        : line(previous.time, previous.v, next.time, next.v, time);
  }

  /** Splits rows that are in the order of their keys by device. */
  static <T> List<T> eachDevice(List<Row> rows, Function<List<Row>, List<T>> function) {
    List<T> all = new ArrayList<>();
    for (int from = 0, to = 0; from < rows.size(); from = to) {
      Row first = rows.get(from);
      while (to < rows.size()
          && Objects.equals(rows.get(to).site, first.site)
          && rows.get(to).unit == first.unit) {
        to++;
      }
      all.addAll(function.apply(rows.subList(from, to)));
    }
    return all;
  }
}
