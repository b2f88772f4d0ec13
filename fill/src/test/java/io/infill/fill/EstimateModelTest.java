package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.request.Fronts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An estimate is a function of the readings alone. So each cell of a random query on a random
 * history must equal a single fill on a fresh database that holds just those readings.
 */
class EstimateModelTest {
  @TempDir Path scratch;
  private int banded;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("infill.seeds", 10));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void cellsDependOnTheReadingsAlone(long seed) {
    try (History history = new History(scratch.resolve("history"), seed);
        Database fresh = Database.open(scratch.resolve("fresh"))) {
      for (int round = 0; round < 8 || (banded == 0 && round < 40); round++) {
        for (int change = 0; change < 4; change++) {
          history.change();
        }
        points(history, fresh, "root.g.points" + round);
        windows(history, fresh, "root.g.windows" + round);
      }
    }
    assertThat(banded).as("cells with a band").isPositive();
  }

  private static DataType numeric(History history) {
    return history.pick(History.TYPES.stream().filter(DataType::isNumeric).toList());
  }

  private static Fill estimate(History history) {
    return Fill.estimate().period(history.pick(List.of(3, 10, 50, 86_400_000)));
  }

  private void points(History history, Database fresh, String device) {
    ModelCondition where =
        history.random.nextBoolean() ? ModelCondition.ALWAYS : ModelCondition.onValues(history);
    Fill fill = where.condition().isTimeOnly() ? estimate(history) : estimate(history).alone();
    for (DataType type : History.TYPES) {
      if (type.isNumeric()) {
        copy(fresh, device, type.name(), type, where.filter(history.points(type)));
      }
    }
    DataType type = numeric(history);
    long from = history.time();
    long to = history.timeAfter(from, 300);
    List<Select> columns = Sample.columns(Select.of(history.series(type)));
    List<Select> withRows = new ArrayList<>(columns);
    withRows.add(Select.of(history.series(DataType.TEXT)));
    Series copy = fresh.series(device + "." + type);
    for (Query query :
        List.of(
            Query.select(columns).every(from, to, 1 + history.random.nextInt(7)),
            Query.select(withRows).where(Condition.timeBetween(from, to)))) {
      compare(history, query.where(where.condition()).fill(fill), fresh, copy, fill);
    }
  }

  private void windows(History history, Database fresh, String device) {
    int step = history.pick(List.of(1, 2, 5));
    int width = history.pick(List.of(step, step, 1, 2 * step));
    boolean leftOpen = history.random.nextBoolean();
    Select select =
        Select.of(
            history.pick(List.of(Aggregate.MAX_VALUE, Aggregate.LAST_VALUE)),
            history.series(numeric(history)));
    NavigableMap<Long, Object> points = history.points(select.series().type());
    if (history.hasOutliers || history.base > 1000 || history.base < -1000) {
      // Windows are cut at the ends of time, so only the absence of a failure is checked.
      long from = history.time();
      Windows windows =
          Windows.of(from, history.timeAfter(from, 300), width).step(Step.ofTicks(step));
      Query query = Query.select(select).windows(leftOpen ? windows.leftOpen() : windows);
      assertThat(Results.list(history.executor().run(query.fill(estimate(history)))))
          .hasSameSizeAs(Results.list(history.executor().run(query)));
      return;
    }
    long start = history.time();
    NavigableMap<Long, Object> results = new TreeMap<>();
    for (long from = start - (history.extent + 10L) * step;
        from < history.base + history.extent + 1;
        from += step) {
      Object result =
          ModelAggregates.of(
              select.selection.measure().aggregate(),
              points.subMap(from, !leftOpen, from + width, leftOpen));
      if (result != null) {
        results.put(leftOpen ? from + width : from, result);
      }
    }
    copy(fresh, device, "results", select.series().type(), results);
    int shown = 1 + history.random.nextInt(100);
    Windows windows =
        Windows.of(start, start + (shown + 2L) * step, width).step(Step.ofTicks(step));
    Fill fill = estimate(history).alone();
    Query query =
        Query.select(Sample.columns(select))
            .windows(leftOpen ? windows.leftOpen() : windows)
            .fill(fill);
    // The last two windows may be cut by the range.
    compare(history, query.limit(shown), fresh, fresh.series(device + ".results"), fill);
    compare(history, query.descending().offset(2), fresh, fresh.series(device + ".results"), fill);
  }

  private static void copy(
      Database into, String device, String name, DataType type, NavigableMap<Long, Object> points) {
    WriteBatch batch = WriteBatch.create().createSeries(device + "." + name, type);
    Cells cell = new Cells(type, 1);
    points.forEach(
        (time, value) -> {
          cell.set(0, value);
          batch.row(device, time).addBits(name, type, cell.bits(0));
        });
    into.write(batch);
  }

  private void compare(History history, Query query, Database fresh, Series copy, Fill fill) {
    FillQueryExecutor single = new FillQueryExecutor(fresh);
    Query ordered =
        Fronts.inner(query).limit() == Long.MAX_VALUE && history.random.nextBoolean()
            ? query.descending()
            : query;
    for (List<Object> row : Results.list(history.executor().run(ordered))) {
      Sample sample = single.fill(copy, (long) row.get(0), fill);
      assertThat(row.get(1)).as("%s", row).isEqualTo(sample.get());
      assertThat(List.of(optional(row.get(2)), optional(row.get(3))))
          .as("%s", row)
          .containsExactly(sample.low(), sample.high());
      if (sample.low().isPresent()) {
        banded++;
        assertThat(sample.getDouble())
            .isFinite()
            .isBetween(sample.low().getAsDouble(), sample.high().getAsDouble());
      }
      Sample line = single.fill(copy, sample.time(), Fill.linear());
      assertThat(
              List.of(sample.isNull(), sample.isStored(), sample.previousTime(), sample.nextTime()))
          .isEqualTo(List.of(line.isNull(), line.isStored(), line.previousTime(), line.nextTime()));
    }
  }

  private static OptionalDouble optional(Object number) {
    return number == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(((Number) number).doubleValue());
  }
}
