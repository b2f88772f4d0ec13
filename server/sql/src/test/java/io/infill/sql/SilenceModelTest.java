package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.fill.Aggregate;
import io.infill.fill.Condition;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.fill.Windows;
import io.infill.table.TableHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds gaps, silence, coverage, stuck and spike against plain loops over sorted maps. The same
 * points lie on paths and in a table, after late writes, overwrites, deletions and compactions.
 */
class SilenceModelTest extends SessionFixture {
  private static final int DEVICES = 3;
  private static final long STEP = 10;
  private static final long WRONG_CLOCK = 9_000_000_000_000L;

  private final List<TreeMap<Long, Double>> model = new ArrayList<>();
  private Random random = new Random(0);
  private int slots;

  @Override
  protected Settings settings() {
    return Settings.defaults().with("page_points", "16");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void everyAnswerIsThatOfTheModel(int seed) {
    random = new Random(seed);
    slots = List.of(40, 300, 1500).get(seed % 3);
    session.execute(
        "create table m (time timestamp time, id int32 tag, v double field) with (step=10ms)");
    for (int device = 0; device < DEVICES; device++) {
      model.add(new TreeMap<>());
      session.execute(
          "create timeseries root.m.d%d.v double attributes(step='10ms')".formatted(device));
    }
    for (int round = 0; round < 8; round++) {
      for (int i = 0; i < 6; i++) {
        change(random.nextInt(DEVICES));
      }
      checkGaps();
      checkSilence();
      checkCoverage();
      checkSuspects();
    }
  }

  private long time() {
    return random.nextLong(-5 * STEP, (slots + 5) * STEP);
  }

  private void change(int device) {
    long from = time();
    long to = from + random.nextLong(slots * STEP / 2);
    switch (random.nextInt(9)) {
      case 0 -> session.execute("flush");
      case 1 -> session.execute("merge");
      case 2 -> write(device, Map.of(WRONG_CLOCK + from, 1.0));
      case 3, 4 -> {
        long end = from + (to - from) / 4;
        String times = "time >= %d and time <= %d".formatted(from, end);
        session.execute("delete from root.m.d%d.v where %s".formatted(device, times));
        session.execute("delete from m where id = %d and %s".formatted(device, times));
        model.get(device).subMap(from, true, end, true).clear();
      }
      default -> {
        Map<Long, Double> points = new TreeMap<>();
        double value = 0;
        int change = List.of(2, 6, 200).get(random.nextInt(3));
        for (long time = from / STEP * STEP; time <= to + STEP; time += STEP) {
          value = random.nextInt(change) == 0 ? random.nextInt(9) : value;
          if (points.isEmpty() || random.nextInt(25) > 0) {
            points.put(time + (random.nextInt(12) == 0 ? 4 + random.nextInt(3) : 0), value);
          }
        }
        write(device, points);
      }
    }
  }

  private void write(int device, Map<Long, Double> points) {
    String rows =
        points.entrySet().stream()
            .map(point -> "(" + point.getKey() + ", #" + point.getValue() + ")")
            .collect(Collectors.joining(", "));
    session.execute("insert into root.m.d" + device + "(time, v) values " + rows.replace("#", ""));
    session.execute("insert into m values " + rows.replace("#", device + ", "));
    model.get(device).putAll(points);
  }

  private List<Series> series() {
    return IntStream.range(0, DEVICES)
        .mapToObj(i -> database.series("root.m.d" + i + ".v"))
        .toList();
  }

  private List<List<Object>> typed(Query query) {
    return Answer.of(new FillQueryExecutor(database).run(query)).rows();
  }

  /** Spells rows with each path or tag as the number of its device. */
  private static List<String> spelled(List<List<Object>> rows) {
    return rows.stream().map(row -> row.toString().replaceAll("root\\.m\\.d|\\.v", "")).toList();
  }

  private void checkGaps() {
    long from = time();
    List<List<Object>> gaps = new ArrayList<>();
    for (int device = 0; device < DEVICES; device++) {
      List<Long> times = List.copyOf(model.get(device).tailMap(from).keySet());
      for (int i = 1; i < times.size(); i++) {
        if (2 * (times.get(i) - times.get(i - 1)) > 3 * STEP) {
          gaps.add(List.of(device, times.get(i - 1), times.get(i)));
        }
      }
    }
    for (String subject : List.of("root.m.*.v", "m", "m(v)")) {
      assertThat(spelled(rows("show gaps " + subject + " where time >= " + from)))
          .isEqualTo(spelled(gaps));
    }
    Condition since = Condition.timeBetween(from, Long.MAX_VALUE);
    assertThat(spelled(typed(Query.gaps(series()).where(since)))).isEqualTo(spelled(gaps));
    assertThat(Answer.of(TableHandle.of(database, "m").gaps()).rows())
        .isEqualTo(rows("show gaps m"));
  }

  private void checkSilence() {
    long at = time();
    for (String subject : List.of("root.m.*.v", "m", "m(v)")) {
      assertThat(spelled(rows("show silent " + subject + " at " + at))).isEqualTo(silent(at));
      assertThat(spelled(rows("show silent " + subject))).isEqualTo(silent(database.now()));
    }
    assertThat(spelled(typed(Query.silent(series(), at)))).isEqualTo(silent(at));
    assertThat(spelled(Answer.of(TableHandle.of(database, "m").silent(at)).rows()))
        .isEqualTo(silent(at));
  }

  private List<String> silent(long at) {
    List<List<Object>> silent = new ArrayList<>();
    for (int device = 0; device < DEVICES; device++) {
      Long last = model.get(device).floorKey(at);
      if (last != null && at - last > 3 * STEP) {
        silent.add(List.of(device, last));
      }
    }
    return spelled(silent);
  }

  /** Asks of each tick whether a point covers it. */
  private double coverage(int device, long from, long to) {
    int covered = 0;
    for (long tick = from; tick < to; tick++) {
      Long point = model.get(device).floorKey(tick);
      Long next = model.get(device).higherKey(tick);
      boolean isBridged = point != null && next != null && 2 * (next - point) <= 3 * STEP;
      covered += isBridged || (point != null && tick < point + STEP) ? 1 : 0;
    }
    return covered / (double) (to - from);
  }

  private void checkCoverage() {
    long from = time();
    long to = from + 1 + random.nextLong(slots * STEP);
    long width = 1 + (to - from) / (1 + random.nextInt(60));
    long slide = 1 + random.nextLong(width / 3, 2 * width);
    String times = " where time >= %d and time < %d".formatted(from, to);
    List<List<Object>> totals = rows("select id, coverage(v) from m" + times + " group by id");
    List<List<Object>> bins =
        rows(
            "select id, date_bin(%dms, time, %d), coverage(v) from m%s group by 1, 2"
                .formatted(width, from, times));
    // A device whose rows were all deleted may be forgotten.
    assertThat(totals.stream().map(row -> row.get(0)))
        .containsAll(
            IntStream.range(0, DEVICES).filter(i -> !model.get(i).isEmpty()).boxed().toList());
    assertThat(bins).hasSize(totals.size() * (int) ((to - from - 1) / width + 1));
    totals.forEach(row -> assertCovers(row, (Integer) row.get(0), from, to));
    for (List<Object> row : bins) {
      long start = (Long) row.get(1);
      assertCovers(row, (Integer) row.get(0), start, Math.min(to, start + width));
    }
    int device = random.nextInt(DEVICES);
    String select = "select coverage(v) from root.m.d" + device;
    assertCovers(rows(select + times).get(0), device, from, to);
    List<List<Object>> windows =
        new ArrayList<>(
            rows(
                select
                    + " group by ([%d, %d), %dms, %dms) order by time desc"
                        .formatted(from, to, width, slide)));
    assertThat(windows).hasSize((int) ((to - from - 1) / slide + 1));
    windows.addAll(
        typed(
            Query.select(Select.of(Aggregate.COVERAGE, series().get(device)))
                .windows(Windows.of(from, to, width))));
    windows.forEach(
        row ->
            assertCovers(row, device, (Long) row.get(0), Math.min(to, (Long) row.get(0) + width)));
  }

  private void assertCovers(List<Object> row, int device, long from, long to) {
    assertThat((Double) row.get(row.size() - 1))
        .as("device %d in [%d, %d)", device, from, to)
        .isCloseTo(coverage(device, from, to), within(1e-12));
  }

  private List<Long> stuck(int device, long length) {
    List<Long> times = List.copyOf(model.get(device).keySet());
    List<Double> values = List.copyOf(model.get(device).values());
    List<Long> found = new ArrayList<>();
    for (int first = 0, end = 0; first < times.size(); first = end) {
      while (end < times.size() && values.get(end).equals(values.get(first))) {
        end++;
      }
      if (times.get(end - 1) - times.get(first) >= length) {
        found.addAll(times.subList(first + 1, end));
      }
    }
    return found;
  }

  private List<Long> spikes(int device, double size) {
    List<Long> times = List.copyOf(model.get(device).keySet());
    List<Double> values = List.copyOf(model.get(device).values());
    List<Long> found = new ArrayList<>();
    for (int i = 0; i < times.size(); i++) {
      List<Double> near =
          values.subList(Math.max(0, i - 3), Math.min(values.size(), i + 4)).stream()
              .sorted()
              .toList();
      double median = (near.get(near.size() / 2) + near.get((near.size() - 1) / 2)) / 2;
      if (Math.abs(values.get(i) - median) > size) {
        found.add(times.get(i));
      }
    }
    return found;
  }

  private void checkSuspects() {
    long length = STEP * List.of(0, 2, 9, 40, 150).get(random.nextInt(5));
    int size = random.nextInt(5);
    for (int device = 0; device < DEVICES; device++) {
      Series series = series().get(device);
      check(
          device,
          "stuck(v, " + length + "ms)",
          Condition.stuck(series, length),
          stuck(device, length));
      check(device, "spike(v, " + size + ")", Condition.spike(series, size), spikes(device, size));
      // Whatever size is learned, it must not depend on the range or the direction.
      List<Long> learned = times(rows("select v from root.m.d" + device + " where spike(v)"));
      check(device, "spike(v)", Condition.spike(series), learned);
    }
  }

  private static List<Long> times(List<List<Object>> rows) {
    return rows.stream().map(row -> (Long) row.get(0)).sorted().toList();
  }

  private void check(int device, String test, Condition condition, List<Long> all) {
    long from = time();
    long to = from + random.nextLong(random.nextBoolean() ? 3 * STEP : slots * STEP);
    List<Long> wanted = all.stream().filter(time -> time >= from && time <= to).toList();
    String range = "time >= %d and time <= %d".formatted(from, to);
    String order = random.nextBoolean() ? " order by time desc" : "";
    for (String query :
        List.of(
            "select v from root.m.d%1$d where %2$s and %3$s%4$s",
            "select time from m where id = %1$d and %2$s and %3$s%4$s",
            "select time from (select time, id, %2$s as hit from m where %3$s%4$s) where hit and id + 0 = %1$d",
            "select time from (select %2$s as hit from root.m.* where %3$s%4$s align by device) where hit and device = 'root.m.d%1$d'")) {
      String sql = query.formatted(device, test, range, order);
      assertThat(times(rows(sql))).as(sql).isEqualTo(wanted);
    }
    Query query =
        Query.select(series().get(device)).where(condition.and(Condition.timeBetween(from, to)));
    assertThat(times(typed(order.isEmpty() ? query : query.descending()))).isEqualTo(wanted);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 1})
  void aLearnedSizeFindsPlantedSpikesAndNotTheNoise(double resolution) {
    long[] times = LongStream.range(0, 5_000).toArray();
    double[] values = new double[times.length];
    List<Long> planted = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      // A daily wave, a change of level, and noise.
      double value =
          50 + 10 * Math.sin(i / 200.0) + (i > 2_500 ? 30 : 0) + 0.2 * random.nextGaussian();
      values[i] = resolution == 0 ? value : resolution * Math.rint(value / resolution);
      if (i % 487 == 100 || i == 101) {
        values[i] += i % 2 == 0 ? 25 : -25;
        planted.add(times[i]);
      }
    }
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.n.d", times).add("v", values);
    database.write(batch);

    List<Long> found = times(rows("select v from root.n.d where spike(v)"));

    assertThat(found).containsAll(planted);
    assertThat(found.size() - planted.size()).as("false alarms: %s", found).isLessThanOrEqualTo(5);
  }
}
