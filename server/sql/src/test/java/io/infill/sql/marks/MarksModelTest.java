package io.infill.sql.marks;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.sql.Answer;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Gives paths and a table the same random writes, deletions and marks, and asks them in every way
 * that fills. {@code -Dmarks.seeds} sets the number of histories.
 */
@SuppressWarnings("AnnotateFormatMethod") // Some formats are put together.
class MarksModelTest {
  private static final int END = 80;
  private static final int WIDTH = 4;
  private static final List<String> IDS = List.of("a", "b");
  private static final List<String> FIELDS = List.of("v", "w");
  private static final List<String> METHODS =
      List.of("previous", "next", "nearest", "linear", "-1");

  @TempDir Path folder;
  private final Map<String, MarkedSeries> series = new TreeMap<>();
  private final Map<String, Set<Long>> rowTimes =
      Map.of("a", new TreeSet<>(), "b", new TreeSet<>());
  private final List<String> history = new ArrayList<>();
  private Random random;
  private Database database;
  private SqlSession session;
  private int copies;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("marks.seeds", 3));
  }

  @AfterEach
  void close() {
    database.close();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void pathsAndTablesAgreeWithTheModel(int seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    open();
    run("create table m (time timestamp time, id string tag, v double field, w double field)");
    for (String id : IDS) {
      FIELDS.forEach(field -> series.put(id + field, new MarkedSeries()));
      // These are never deleted, so that every series stays.
      FIELDS.forEach(field -> write(id, field, 0));
    }
    for (int step = 0; step < 60; step++) {
      change(pick(IDS));
      check(pick(IDS), pick(FIELDS));
    }
  }

  private void open() {
    database =
        Database.open(
            folder.resolve("copy" + copies),
            Settings.defaults().with("page_points", "4").with("compaction", "off"));
    session = new SqlExecutor(database).newSession();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private MarkedSeries model(String id, String field) {
    return series.get(id + field);
  }

  private void run(String format, Object... args) {
    history.add(format.formatted(args));
    session.update(format.formatted(args));
  }

  private void write(String id, String field, long time) {
    double value = random.nextInt(100);
    run("insert into root.s.%s(time, %s) values (%d, %s)", id, field, time, value);
    run("insert into m(time, id, %s) values (%d, '%s', %s)", field, time, id, value);
    model(id, field).points.put(time, value);
    rowTimes.get(id).add(time);
  }

  private void change(String id) {
    long from = 1L + random.nextInt(END - 1);
    long to = Math.min(END - 1, from + random.nextInt(30));
    String range = "time >= %d and time <= %d".formatted(from, to);
    List<String> fields = random.nextBoolean() ? FIELDS : List.of(pick(FIELDS));
    String paths = "root.s.%s." + (fields.size() == 2 ? "*" : fields.get(0));
    String table = fields.size() == 2 ? "m" : "m(" + fields.get(0) + ")";
    switch (random.nextInt(16)) {
      case 0, 1, 2, 3, 4 -> {
        for (long time = from; time <= to; time += 1 + random.nextInt(9)) {
          write(id, pick(FIELDS), time);
        }
      }
      case 5, 6 -> {
        int limit = random.nextInt(100);
        run("mark %s bad where v > %d and %s", paths.formatted("*"), limit, range);
        run("mark %s bad where v > %d and %s", table, limit, range);
        for (String each : IDS) {
          Map<Long, Double> v = new TreeMap<>(model(each, "v").points);
          Predicate<Long> test = t -> t >= from && t <= to && v.getOrDefault(t, -1.0) > limit;
          fields.forEach(field -> model(each, field).setAside(test));
        }
      }
      case 7, 8, 9 -> {
        run("mark %s off at %d", paths.formatted(id), from);
        run("mark %s off at %d where id = '%s'", table, from, id);
        fields.forEach(field -> model(id, field).off.add(from));
      }
      case 10 -> {
        run("unmark %s where %s", paths.formatted(id), range);
        run("unmark %s where %s and id = '%s'", table, range, id);
        fields.forEach(field -> model(id, field).unmark(from, to));
      }
      case 11 -> {
        run("delete from root.s.%s.* where %s", id, range);
        run("delete from m where %s and id = '%s'", range, id);
        FIELDS.forEach(field -> model(id, field).delete(from, to));
        rowTimes.get(id).removeIf(time -> time >= from && time <= to);
      }
      case 12 -> run("flush");
      case 13 -> run("merge");
      default -> {
        if (random.nextBoolean()) {
          database.backup(folder.resolve("copy" + ++copies));
        }
        database.close();
        open();
      }
    }
  }

  /** Compares the last column of a query with some numbers. */
  private void expect(List<? extends Number> wanted, String format, Object... args) {
    String query = format.formatted(args);
    List<Object> found =
        Answer.of(session.query(query)).rows().stream()
            .map(row -> row.get(row.size() - 1))
            .toList();
    assertThat(rounded(found))
        .as(() -> query + " after\n" + String.join(";\n", history))
        .isEqualTo(rounded(wanted));
  }

  private static List<Long> rounded(List<?> numbers) {
    return numbers.stream()
        .map(it -> it == null ? null : Math.round(Double.parseDouble(it.toString()) * 1e6 + 0.123))
        .toList();
  }

  private void check(String id, String field) {
    MarkedSeries model = model(id, field);
    String path = "root.s." + id;
    String method = pick(METHODS);
    checkInstants(model, id, field, method);
    checkRows(model, id, field, method);
    checkWindows(model, id, field, method);
    checkAreas(model, id, field);
    expect(List.copyOf(model.bad.values()), "show bad %s.%s", path, field);
    expect(List.copyOf(model.bad.values()), "show bad m(%s) where id = '%s'", field, id);
    String starts = "select \"%s\" from (show gaps %s longer than 3ms%s)";
    expect(model.gapStarts(3), starts, "Start", path + '.' + field, "");
    expect(
        model.gapStarts(3), starts, "start_time", "m(" + field + ")", " where id = '" + id + "'");
    long at = 1L + random.nextInt(END);
    long last = model.points.floorKey(at);
    expect(
        at - last > 3 && !model.isOff(at) ? List.of(last) : List.<Long>of(),
        "show silent %s.%s longer than 3ms at %d",
        path,
        field,
        at);
  }

  private void checkInstants(MarkedSeries model, String id, String field, String method) {
    List<Double> all =
        LongStream.range(0, END).mapToObj(time -> model.fill(model.points, time, method)).toList();
    String grid = "time >= 0 and time < " + END + " every 1ms";
    expect(all, "select %s from root.s.%s where %s fill(%s)", field, id, grid, method);
    expect(all, "select %s from m where id = '%s' and %s fill(%s)", field, id, grid, method);
    expect(
        IntStream.range(0, END).mapToObj(i -> all.get(END - 1 - i)).toList(),
        "select %s from root.s.%s where %s fill(%s) order by time desc",
        field,
        id,
        grid,
        method);
    int time = random.nextInt(END);
    List<Double> one = Arrays.asList(all.get(time));
    expect(one, "select %s from root.s.%s where time = %d fill(%s)", field, id, time, method);
    expect(one, "select %s from m where id = '%s' and time = %d fill(%s)", field, id, time, method);
    FillQueryExecutor executor = new FillQueryExecutor(database);
    Fill fill = method.equals("-1") ? Fill.constant(MarkedSeries.CONSTANT) : Fill.named(method);
    String path = "root.s." + id + '.' + field;
    assertThat(
            rounded(
                LongStream.range(0, END)
                    .mapToObj(t -> executor.fill(path, t, fill).get())
                    .toList()))
        .isEqualTo(rounded(all));
    // An estimate has a value just where a line has.
    List<Integer> valued =
        LongStream.range(0, END)
            .mapToObj(t -> model.fill(model.points, t, "linear") == null ? null : 0)
            .toList();
    expect(valued, "select abs(%s) * 0 from root.s.%s where %s fill(estimate)", field, id, grid);
  }

  private void checkRows(MarkedSeries model, String id, String field, String method) {
    Set<Long> times = new TreeSet<>(model(id, "v").points.keySet());
    times.addAll(model(id, "w").points.keySet());
    List<Double> onPaths = times.stream().map(t -> model.fill(model.points, t, method)).toList();
    expect(onPaths, "select v, w, %s from root.s.%s fill(%s)", field, id, method);
    expect(onPaths, "select v, w, %s * 1 from root.s.%s fill(%s)", field, id, method);
    List<Double> inTable =
        rowTimes.get(id).stream().map(t -> model.fill(model.points, t, method)).toList();
    expect(inTable, "select %s from m where id = '%s' fill(%s)", field, id, method);
    expect(
        inTable,
        "select x from (select id, %s * 1 as x from m fill(%s)) where id = '%s'",
        field,
        method,
        id);
    String word = method.equals("-1") ? "constant -1" : method;
    expect(inTable, "select time, %s from m where id = '%s' fill method %s", field, id, word);
    if (method.equals("previous") || method.equals("-1")) {
      expect(inTable, "select %s from m where id = '%s' fill method %s", field, id, word);
    }
    List<Integer> valued =
        rowTimes.get(id).stream()
            .map(t -> model.fill(model.points, t, "linear") == null ? null : 0)
            .toList();
    expect(
        valued,
        "select abs(x) * 0 from (select %s * 1 as x from m where id = '%s' fill(estimate))",
        field,
        id);
  }

  private void checkWindows(MarkedSeries model, String id, String field, String method) {
    List<Double> all =
        LongStream.range(0, END / WIDTH)
            .mapToObj(i -> model.fill(model.windows(WIDTH), i * WIDTH, method))
            .toList();
    for (String value : List.of("max_value(%s)", "max_value(%s) * 1", "max_value(%s * 1)")) {
      expect(
          all,
          "select %s from root.s.%s group by ([0, %d), %dms) fill(%s)",
          value.formatted(field),
          id,
          END,
          WIDTH,
          method);
    }
    String bins =
        "select id, date_bin_gapfill(%dms, time) as t, %%s from m where id = '%s' and time >= 0 and time < %d group by 1, 2"
            .formatted(WIDTH, id, END);
    String greatest = "max(" + field + ")";
    expect(all, bins + " fill(%s)", greatest, method);
    if (method.equals("previous") || method.equals("linear")) {
      long last = Collections.max(rowTimes.get(id));
      expect(
          LongStream.rangeClosed(0, last / WIDTH)
              .mapToObj(i -> model.fill(model.points, i * WIDTH, method))
              .toList(),
          "select ts_first_value(%s ignore nulls, '%s') from m where id = '%s' timeseries s as '%dms' over (partition by id order by time)",
          field,
          method.equals("linear") ? "linear" : "const",
          id,
          WIDTH);
      expect(all, bins, (method.equals("linear") ? "interpolate(" : "locf(") + greatest + ")");
    }
  }

  private void checkAreas(MarkedSeries model, String id, String field) {
    long from = random.nextInt(END);
    long to = from + 1 + random.nextInt(END);
    boolean held = random.nextBoolean();
    List<Double> area = Arrays.asList(model.integral(from, to, held));
    for (String value : List.of(field, field + " * 1")) {
      String call = "integral(%s, '%s')".formatted(value, held ? "previous" : "linear");
      String range = "time >= %d and time < %d".formatted(from, to);
      expect(area, "select %s from root.s.%s where %s", call, id, range);
      expect(area, "select %s from m where id = '%s' and %s", call, id, range);
      expect(
          LongStream.range(0, END / WIDTH)
              .mapToObj(i -> model.integral(i * WIDTH, (i + 1) * WIDTH, held))
              .toList(),
          "select %s from root.s.%s group by ([0, %d), %dms)",
          call,
          id,
          END,
          WIDTH);
    }
  }
}
