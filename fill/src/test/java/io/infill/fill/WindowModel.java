package io.infill.fill;

import static java.math.BigInteger.ONE;

import io.infill.engine.DataType;
import io.infill.fill.ModelFill.Cell;
import io.infill.fill.ModelFill.Value;
import io.infill.fill.request.Measure;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Checks aggregates against the model. A window is known by its start, in unbounded arithmetic. */
record WindowModel(long start, long end, int width, int step, boolean leftOpen, ModelFill fill) {
  private static final List<Aggregate> PLAIN =
      Arrays.stream(Aggregate.values())
          .filter(each -> Measure.of(each).kind() == Aggregate.COUNT)
          .toList();
  private static final Cell NO_POINTS = new Cell(0L, false, null, null);

  static WindowModel random(History history) {
    long start = history.time();
    int width = history.pick(List.of(1, 2, 5, 13, 50, 1000));
    int step =
        history.pick(List.of(width, width, width + 4, width / 3 + 1, Math.max(1, width - 1)));
    long end = history.timeAfter(start, history.extent);
    return new WindowModel(
        start, end, width, step, history.random.nextInt(3) == 0, ModelFill.random(history));
  }

  static void totals(History history) {
    ModelCheck check = new ModelCheck(history);
    ModelCondition where = ModelCondition.random(history);
    List<Select> selects = check.someTypes().stream().map(type -> select(history, type)).toList();
    Object[] row = new Object[selects.size()];
    for (int i = 0; i < row.length; i++) {
      Select select = selects.get(i);
      Object value =
          ModelAggregates.of(
              select.selection.measure().aggregate(),
              where.filter(history.points(select.series().type())));
      row[i] =
          value == null && select.selection.measure().aggregate() == Aggregate.COUNT
              ? (Object) 0L
              : value;
    }
    check.verifyRows(
        Query.select(selects).where(where.condition()), List.of(Arrays.asList(row)), where);
  }

  private static Select select(History history, DataType type) {
    return Select.of(
        history.pick(PLAIN.stream().filter(each -> each.accepts(type)).toList()),
        history.series(type));
  }

  void check(History history) {
    ModelCheck check = new ModelCheck(history);
    ModelCondition where = ModelCondition.random(history);
    boolean skipEmpty = history.random.nextInt(5) == 0;
    TreeSet<Long> rows = skipEmpty ? new TreeSet<>() : shown();
    for (DataType type : check.someTypes()) {
      NavigableMap<Long, Object> points = where.filter(history.points(type));
      Select select = select(history, type);
      NavigableMap<Long, Value> results =
          results(
              holding(points),
              from ->
                  ModelAggregates.of(select.selection.measure().aggregate(), inside(points, from)));
      rows.addAll(results.subMap(start, end).keySet());
      check.add(select, from -> cell(select, results, from));
    }
    Query query = check.query().windows(skipEmpty ? windows().skipEmpty() : windows());
    check.verify(
        query.where(where.condition()).fill(fill.fill()),
        rows,
        this::label,
        this,
        where,
        skipEmpty);
  }

  /** Looks only a short way outside, since every window there may have a result. */
  void checkWeighted(History history) {
    boolean near =
        (fill.before() == null || isShort(fill.before()))
            && (fill.after() == null || isShort(fill.after()));
    if (!near || fill.method().equals("arc") || history.base < -1000 || history.base > 1000) {
      return;
    }
    ModelCheck check = new ModelCheck(history);
    ModelCondition where = ModelCondition.onValues(history);
    DataType type = history.pick(List.of(DataType.FLOAT, DataType.DOUBLE));
    NavigableMap<Long, Object> curve = ModelCheck.doubles(where.filter(history.points(type)));
    TreeSet<Long> starts = new TreeSet<>();
    for (long from = start - 100L * step; from < end + 100; from += step) {
      starts.add(from);
    }
    for (Aggregate aggregate : List.of(Aggregate.INTEGRAL, Aggregate.TIME_WEIGHTED_AVG)) {
      boolean stepwise = history.random.nextBoolean();
      Select plain = Select.of(aggregate, history.series(type));
      NavigableMap<Long, Value> areas =
          results(
              starts,
              from ->
                  ModelAggregates.weighted(
                      aggregate, stepwise, curve, from, endOf(from).longValueExact()));
      check.add(stepwise ? plain.stepwise() : plain, from -> cell(plain, areas, from));
    }
    SensorModel sensor = SensorModel.random(history);
    NavigableMap<Long, Object> points = where.filter(history.points(sensor.type()));
    Select select = sensor.select(history.series(sensor.type()));
    NavigableMap<Long, Value> results =
        results(starts, from -> sensor.of(points, from, endOf(from).longValueExact(), leftOpen));
    check.add(select, from -> cell(select, results, from));
    check.verify(
        check.query().windows(windows()).where(where.condition()).fill(fill.fill()),
        shown(),
        this::label,
        this,
        where,
        sensor);
  }

  private static boolean isShort(long range) {
    return range >= 0 && range <= 100;
  }

  private Windows windows() {
    Windows windows = Windows.of(start, end, width).step(Step.ofTicks(step));
    return leftOpen ? windows.leftOpen() : windows;
  }

  private TreeSet<Long> shown() {
    TreeSet<Long> starts = new TreeSet<>();
    for (long offset = 0; offset < end - start; offset += step) {
      starts.add(start + offset);
    }
    return starts;
  }

  /** Returns the starts of all windows on the grid that may hold one of the points. */
  private TreeSet<Long> holding(NavigableMap<Long, Object> points) {
    TreeSet<Long> starts = new TreeSet<>();
    for (long time : points.keySet()) {
      int back = ModelFill.span(start, time).mod(BigInteger.valueOf(step)).intValue();
      for (; back <= width && time - back <= time; back += step) {
        starts.add(time - back);
      }
    }
    return starts;
  }

  private NavigableMap<Long, Value> results(
      TreeSet<Long> starts, Function<Long, Object> aggregate) {
    NavigableMap<Long, Value> results = new TreeMap<>();
    for (long from : starts) {
      boolean admitted =
          from < start
              ? fill.before() != null && ModelFill.within(from, start, fill.before())
              : BigInteger.valueOf(from).compareTo(endOf(from)) < 0;
      Object value = admitted ? aggregate.apply(from) : null;
      if (value != null) {
        results.put(from, new Value(label(from), value));
      }
    }
    return results;
  }

  private BigInteger endOf(long from) {
    BigInteger cut = BigInteger.valueOf(end);
    if (from >= end && fill.after() != null) {
      cut = cut.add(fill.after() == -1 ? ONE.shiftLeft(64) : BigInteger.valueOf(fill.after()));
    }
    return BigInteger.valueOf(from).add(BigInteger.valueOf(width)).min(cut);
  }

  private long lastTick(long from) {
    BigInteger tick = leftOpen ? endOf(from) : endOf(from).subtract(ONE);
    return tick.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
  }

  private NavigableMap<Long, Object> inside(NavigableMap<Long, Object> points, long from) {
    return points.subMap(from, !leftOpen, lastTick(from), true);
  }

  private Long label(long from) {
    return leftOpen ? lastTick(from) : from;
  }

  private Cell cell(Select select, NavigableMap<Long, Value> results, long from) {
    if (results.containsKey(from)) {
      return Cell.stored(label(from), results.get(from).value());
    }
    if (select.selection.measure().aggregate() == Aggregate.COUNT) {
      return NO_POINTS;
    }
    Map.Entry<Long, Value> previous = results.lowerEntry(from);
    Map.Entry<Long, Value> next = results.higherEntry(from);
    return fill.empty(
        select.column().type(),
        label(from),
        previous == null ? null : previous.getValue(),
        next == null ? null : next.getValue());
  }
}
