package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.fill.Interpolation.Align;
import io.infill.fill.Interpolation.Function;
import io.infill.fill.Interpolation.Unit;
import io.infill.fill.ModelFill.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;

/** Checks the queries without aggregates against the model. */
final class PointModel {
  private PointModel() {}

  static void instants(History history) {
    ModelCheck check = new ModelCheck(history);
    ModelFill fill = ModelFill.random(history);
    ModelCondition where =
        history.random.nextBoolean() ? ModelCondition.ALWAYS : ModelCondition.random(history);
    for (DataType type : check.someTypes()) {
      NavigableMap<Long, Object> points = where.filter(history.points(type));
      check.add(
          Select.of(history.series(type)), time -> ModelCheck.cellAt(points, type, fill, time));
    }
    Query query = check.query().where(where.condition()).fill(fill.fill());
    List<Long> times = new ArrayList<>();
    if (history.random.nextInt(5) == 0) {
      DataType clock = history.pick(History.TYPES);
      boolean bounded = history.random.nextBoolean();
      long from = bounded ? history.time() : Long.MIN_VALUE;
      long to = bounded ? history.timeAfter(from, history.extent) : Long.MAX_VALUE;
      times.addAll(history.points(clock).subMap(from, true, to, true).keySet());
      query = query.atTimesOf(history.series(clock), from, to);
    } else if (history.random.nextBoolean()) {
      for (int left = history.pick(List.of(1, 5, 40, history.extent / 2)); left > 0; left--) {
        times.add(history.time());
      }
      times.addAll(history.pick(List.of(List.of(), List.of(Long.MAX_VALUE, Long.MIN_VALUE, 0L))));
      query = query.at(times.stream().mapToLong(Long::longValue).toArray());
    } else {
      long from = history.time();
      long to = history.timeAfter(from, history.extent);
      int step = history.pick(List.of(1, 2, 7, 100));
      for (long offset = 0; offset <= to - from; offset += step) {
        times.add(from + offset);
      }
      query = query.every(from, to, step);
    }
    check.verify(query, new TreeSet<>(times), time -> time, fill, where);
  }

  static void samples(History history) {
    Sample sample = new Sample();
    for (DataType type : History.TYPES) {
      ModelFill fill = ModelFill.random(history);
      long time = history.time();
      history.executor().fill(history.series(type), time, fill.fill(), sample);
      Cell actual =
          new Cell(
              sample.get(),
              sample.isFilled(),
              boxed(sample.previousTime()),
              boxed(sample.nextTime()));
      Query same = Query.select(history.series(type)).at(time).fill(fill.fill());
      // The line is compared with the model's, to within rounding, through that query.
      Object value = Results.list(history.executor().run(same)).get(0).get(1);
      Cell model = ModelCheck.cellAt(history.points(type), type, fill, time);
      assertThat(actual)
          .as("%s at %d by %s", type, time, fill)
          .isEqualTo(new Cell(value, model.filled(), model.previousTime(), model.nextTime()));
      assertThat(sample.isStored()).isEqualTo(history.points(type).containsKey(time));
      assertThat(
              history
                  .executor()
                  .last(history.series(type))
                  .map(last -> Map.entry(last.time(), last.get()))
                  .orElse(null))
          .isEqualTo(history.points(type).lastEntry());
    }
  }

  private static Long boxed(OptionalLong time) {
    return time.isPresent() ? time.getAsLong() : null;
  }

  static void storedRows(History history) {
    ModelCheck check = new ModelCheck(history);
    ModelFill fill = ModelFill.random(history);
    boolean ranged = fill.before() != null || fill.after() != null;
    long from = history.time();
    long to = history.timeAfter(from, history.extent);
    ModelCondition values = ModelCondition.onValues(history);
    ModelCondition where =
        ranged ? values.and(ModelCondition.between(from, to)) : ModelCondition.random(history);
    TreeSet<Long> times = new TreeSet<>();
    for (DataType type : check.someTypes()) {
      NavigableMap<Long, Object> points = where.filter(history.points(type));
      times.addAll(points.keySet());
      if (fill.before() != null) {
        points.putAll(values.filter(history.points(type).headMap(from, false)));
      }
      if (fill.after() != null) {
        points.putAll(values.filter(history.points(type).tailMap(to, false)));
      }
      check.add(
          Select.of(history.series(type)), time -> ModelCheck.cellAt(points, type, fill, time));
    }
    check.verify(
        check.query().where(where.condition()).fill(fill.fill()), times, time -> time, fill, where);
  }

  static void gaps(History history) {
    DataType type = history.pick(History.TYPES);
    ModelCondition where = ModelCondition.random(history);
    long length = history.pick(List.of(0L, 1L, 3L, 30L, Long.MAX_VALUE));
    NavigableMap<Long, Object> points = where.filter(history.points(type));
    List<List<Object>> expected = new ArrayList<>();
    for (long time : points.keySet()) {
      Long next = points.higherKey(time);
      if (next != null && !ModelFill.within(time, next, length)) {
        expected.add(List.of(history.series(type).path(), time, next));
      }
    }
    Query query = Query.gaps(List.of(history.series(type)), length).where(where.condition());
    new ModelCheck(history).verifyRows(query, expected, type, length, where);
  }

  static void interpolation(History history) {
    long from = Math.min(Math.max(history.time(), Long.MIN_VALUE + 1), Long.MAX_VALUE - 1);
    long to = Math.max(from, Math.min(history.timeAfter(from, history.extent), Long.MAX_VALUE - 1));
    int step = history.pick(List.of(1, 3, 20));
    boolean fromEnd = history.random.nextBoolean();
    TreeSet<Long> grid = new TreeSet<>();
    for (long offset = 0; offset <= to - from; offset += step) {
      grid.add(fromEnd ? to - offset : from + offset);
    }
    GridRules rules =
        new GridRules(
            history.random.nextBoolean(),
            history.random.nextBoolean(),
            history.random.nextInt(3),
            from,
            to);
    ModelCheck check = new ModelCheck(history);
    ModelCondition values = ModelCondition.onValues(history);
    TreeSet<Long> kept = new TreeSet<>();
    for (DataType type :
        List.of(DataType.INT32, history.pick(List.of(DataType.FLOAT, DataType.DOUBLE)))) {
      NavigableMap<Long, Object> points = values.filter(history.points(type));
      Map<Long, Cell> cells =
          rules.linear
              ? rules.cells(ModelCheck.doubles(points), DataType.DOUBLE, grid)
              : rules.cells(points, type, grid);
      kept.addAll(cells.keySet());
      check.add(Select.of(history.series(type)), time -> cells.getOrDefault(time, Cell.EMPTY));
    }
    Interpolation asked = rules.apply(Interpolation.every(step, Unit.MILLISECOND));
    Query query =
        check
            .query()
            .where(values.condition().and(Condition.timeBetween(from, to)))
            .interpolate(asked.align(fromEnd ? Align.END_TIME : Align.START_TIME));
    check.verify(query, kept, time -> time, rules, step, fromEnd, values);
  }

  /** Edges are dropped (0), extended (1) or 7 (2). */
  private record GridRules(boolean linear, boolean outer, int edges, long from, long to) {
    Interpolation apply(Interpolation plain) {
      Interpolation asked = plain.function(linear ? Function.LINEAR : Function.PREVIOUS);
      asked = outer ? asked.outer() : asked;
      return edges == 0 ? asked : edges == 1 ? asked.extendEdges() : asked.edges(Fill.constant(7));
    }

    Map<Long, Cell> cells(NavigableMap<Long, Object> all, DataType type, TreeSet<Long> grid) {
      NavigableMap<Long, Object> inside = all.subMap(from, true, to, true);
      NavigableMap<Long, Object> used = outer ? all : inside;
      ModelFill fill = new ModelFill(linear ? "linear" : "previous", null, null, -1);
      Map<Long, Cell> cells = new TreeMap<>();
      for (long time : grid) {
        Cell cell = ModelCheck.cellAt(used, type, fill, time);
        Long earlier = grid.lower(time);
        if (cell.value() != null && (earlier == null || earlier <= used.lastKey())) {
          cells.put(time, cell);
        } else if (edges == 2) {
          cells.put(time, new ModelFill("7", null, null, -1).empty(type, time, null, null));
        } else if (edges == 1 && !inside.isEmpty()) {
          Object value =
              (time < inside.firstKey() ? inside.firstEntry() : inside.lastEntry()).getValue();
          cells.put(time, new Cell(value, true, null, null));
        }
      }
      return cells;
    }
  }
}
