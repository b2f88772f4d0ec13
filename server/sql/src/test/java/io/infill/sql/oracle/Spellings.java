package io.infill.sql.oracle;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.sql.Answer;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import io.infill.sql.oracle.Fleet.Reading;
import io.infill.sql.oracle.Fleet.Storage;
import io.infill.sql.oracle.Summaries.Point;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * Asks random questions of a {@link Fleet} in each way that SQL has: of v and of v * 1, which
 * cannot use the files' statistics, on paths and on the table. An answer is brought to cells of a
 * device, a time and a value, without the empty ones.
 */
final class Spellings {
  private static final String ALL = "all";

  /** A range of time, and a condition on values as SQL and as Java. */
  private record Where(long start, long end, String values, Predicate<Reading> passes) {
    String sql() {
      return "where time >= " + start + " and time < " + end + values;
    }
  }

  private final SqlSession session;
  private final Random random;
  private final Fleet fleet;
  private final List<String> faults = new ArrayList<>();
  private int answersWithCells;

  private Spellings(SqlSession session, Random random, Storage storage) {
    this.session = session;
    this.random = random;
    fleet = new Fleet(session, random, storage);
  }

  /** Takes a folder, a seed and a number of rounds, and prints the faults. */
  public static void main(String[] arguments) {
    List<String> faults =
        faults(
            Path.of(arguments[0]),
            Long.parseLong(arguments[1]),
            Storage.FILES_AND_MEMORY,
            Integer.parseInt(arguments[2]));
    faults.forEach(System.out::println);
    System.exit(faults.isEmpty() ? 0 : 1);
  }

  static List<String> faults(Path folder, long seed, Storage storage, int rounds) {
    Random random = new Random(seed * 31 + storage.name().hashCode());
    Settings settings =
        Settings.defaults()
            .with("memory", "32m")
            .with("compaction", "off")
            .with("page_points", Integer.toString(8 << random.nextInt(4)));
    try (Database database = Database.open(folder, settings)) {
      Spellings all = new Spellings(new SqlExecutor(database).newSession(), random, storage);
      for (int round = 0; round < rounds; round++) {
        all.totals();
        all.windows();
        all.storedRows();
        all.instants();
        all.fillsOfPathsAlone();
        all.betweenPoints();
      }
      if (all.answersWithCells < rounds) {
        all.faults.add("Nearly all answers were empty");
      }
      return all.faults;
    }
  }

  private void totals() {
    boolean pooled = random.nextInt(3) == 0;
    Where where = where(pooled);
    String field = any("v", "n");
    String aggregate = aggregate(pooled);
    List<List<Object>> expected = model(aggregate, field, where, Fleet.TIMES * 2, "", pooled);
    for (String call : calls(aggregate, field)) {
      String onPaths = pooled ? "group by level = 1" : "align by device";
      expect(
          expected, where, "select %s from root.p.* %s %s".formatted(call, where.sql(), onPaths));
      String key = pooled ? "" : "id, ";
      String group = pooled ? "" : "group by id";
      expect(expected, where, "select %s%s from t %s %s".formatted(key, call, where.sql(), group));
    }
  }

  private void windows() {
    boolean pooled = random.nextInt(4) == 0;
    Where where = where(pooled);
    String field = any("v", "n");
    String aggregate = aggregate(pooled);
    boolean whole =
        aggregate.endsWith("_time") || (field.equals("n") && aggregate.matches(".*_value|extreme"));
    String fill =
        aggregate.equals("count") ? "" : any("", "previous", "77", whole ? "previous" : "linear");
    int width = width();
    List<List<Object>> expected = model(aggregate, field, where, width, fill, pooled);
    // A table has no group for a device without rows.
    List<List<Object>> ofGroups =
        expected.stream().filter(cell -> pooled || hasRows((String) cell.get(0), where)).toList();
    String keys = pooled ? "b" : "id, b";
    for (String call : calls(aggregate, field)) {
      expect(
          expected,
          where,
          "select %s from root.p.* %s %s%s %s %s"
              .formatted(
                  call,
                  where.values().replaceFirst(" and", "where"),
                  grid(where, width),
                  pooled ? ", level = 1" : "",
                  fill.isEmpty() ? "" : "fill(" + fill + ")",
                  pooled ? "" : "align by device"));
      String select = "select %s(%dms, time, %d) as b, %s%s from t %s group by %s %s";
      String id = pooled ? "" : "id, ";
      String wrapped =
          switch (fill) {
            case "" -> call;
            case "previous" -> "locf(" + call + ")";
            case "linear" -> "interpolate(" + call + ")";
            default -> "value(" + call + ", " + fill + ")";
          };
      expect(
          ofGroups,
          where,
          select.formatted(
              "date_bin_gapfill", width, where.start(), id, wrapped, where.sql(), keys, ""));
      String bins = fill.isEmpty() ? "date_bin" : "date_bin_gapfill";
      expect(
          ofGroups,
          where,
          select.formatted(
              bins, width, where.start(), id, call, where.sql(), keys, method(fill, !pooled)));
    }
  }

  private void storedRows() {
    Where where = where();
    String fill = any("", "previous", "linear", "77");
    List<List<Object>> expected = new ArrayList<>();
    for (String device : Fleet.DEVICES) {
      NavigableMap<Long, Reading> rows = rows(device, where);
      addCells(expected, device, Summaries.filled(points(rows, "v"), rows.keySet(), fill));
    }
    String order = any("", "order by time desc");
    for (String value : List.of("v", "v * 1")) {
      String onPaths = fill.isEmpty() ? "" : "fill(" + fill + ")";
      expect(
          expected,
          where,
          "select n, %s from root.p.* %s %s %s align by device"
              .formatted(value, where.sql(), onPaths, order));
      expect(
          expected,
          where,
          "select time, id, %s from t %s %s %s"
              .formatted(value, where.sql(), method(fill, true), order));
    }
  }

  private void instants() {
    Where where = range();
    int step = width();
    String fill = any("previous", "linear", "77");
    List<Long> labels = labels(where, step);
    List<List<Object>> expected = new ArrayList<>();
    for (String device : Fleet.DEVICES) {
      NavigableMap<Long, Double> all =
          Summaries.filled(points(fleet.rows(device), "v"), labels, fill);
      all.keySet().retainAll(labels);
      addCells(expected, device, all);
    }
    String listed = "where time in (" + labels.toString().replaceAll("[\\[\\]]", "") + ")";
    for (String value : List.of("v", "v * 1")) {
      for (String times : List.of(where.sql() + " every " + step + "ms", listed)) {
        expect(
            expected,
            where,
            "select %s from root.p.* %s fill(%s) align by device".formatted(value, times, fill));
      }
    }
  }

  /** These reach outside the range, or have windows that overlap. The spellings must agree. */
  private void fillsOfPathsAlone() {
    Where where = where();
    String reach = any("-1", width() + "ms", "300ms");
    String fill =
        any(
                "previous, %1$s",
                "previousuntillast, %1$s",
                "next, %1$s",
                "nearest, %1$s",
                "linear, %1$s, %1$s",
                "linear, maxgap 90ms",
                "next")
            .formatted(reach);
    String windows =
        any("([%d, %d), %dms)", "((%d, %d], %dms)", "([%d, %d), %dms, 40ms)")
            .formatted(where.start(), where.end(), width());
    String sql =
        "select %s from root.p.* "
            + where.values().replaceFirst(" and", "where")
            + " group by "
            + windows
            + " fill("
            + fill
            + ") align by device";
    List<String> calls = calls(aggregate(false), "v");
    expect(cells(sql.formatted(calls.get(0)), where), where, sql.formatted(calls.get(1)));
  }

  /** These take no expression, so the table must agree with the paths. */
  private void betweenPoints() {
    Where where = range();
    int width = width();
    String call =
        any(
            "integral(v)",
            "integral(n, 'previous')",
            "time_weighted_avg(v)",
            "time_weighted_avg(v, 'previous', 9ms)",
            "increase(v)",
            "rate(n)",
            "duration_in(n, 3)");
    List<String> devices = Fleet.DEVICES.stream().filter(device -> hasRows(device, where)).toList();
    if (!devices.isEmpty()) {
      String paths = "root.p." + String.join(", root.p.", devices);
      expect(
          cells(
              "select %s from %s %s align by device".formatted(call, paths, grid(where, width)),
              where),
          where,
          "select date_bin_gapfill(%dms, time, %d) as b, id, %s from t %s and id in ('%s') group by id, b"
              .formatted(width, where.start(), call, where.sql(), String.join("', '", devices)));
    }
  }

  private List<List<Object>> model(
      String aggregate, String field, Where where, int width, String fill, boolean pooled) {
    Map<String, Map<Long, List<Point>>> groups = new TreeMap<>();
    for (String device : Fleet.DEVICES) {
      Map<Long, List<Point>> bins =
          groups.computeIfAbsent(pooled ? ALL : device, key -> new TreeMap<>());
      points(rows(device, where), field)
          .forEach(
              (time, value) ->
                  bins.computeIfAbsent(
                          time - (time - where.start()) % width, key -> new ArrayList<>())
                      .add(new Point(time, value)));
    }
    List<List<Object>> cells = new ArrayList<>();
    groups.forEach(
        (group, bins) -> {
          NavigableMap<Long, Double> known = new TreeMap<>();
          bins.forEach(
              (label, points) ->
                  known.computeIfAbsent(label, key -> Summaries.of(aggregate, points)));
          addCells(cells, group, Summaries.filled(known, labels(where, width), fill));
        });
    return cells;
  }

  private NavigableMap<Long, Reading> rows(String device, Where where) {
    NavigableMap<Long, Reading> rows =
        new TreeMap<>(fleet.rows(device).subMap(where.start(), where.end()));
    rows.values().removeIf(where.passes().negate());
    return rows;
  }

  private boolean hasRows(String device, Where where) {
    return !rows(device, where).isEmpty();
  }

  private static NavigableMap<Long, Double> points(Map<Long, Reading> rows, String field) {
    NavigableMap<Long, Double> points = new TreeMap<>();
    rows.forEach((time, row) -> points.computeIfAbsent(time, key -> row.get(field)));
    return points;
  }

  private static List<Long> labels(Where where, int step) {
    return LongStream.iterate(where.start(), time -> time < where.end(), time -> time + step)
        .boxed()
        .toList();
  }

  private static void addCells(List<List<Object>> cells, String device, Map<Long, Double> values) {
    values.forEach((time, value) -> cells.add(List.of(device, time, value)));
  }

  private void expect(List<List<Object>> expected, Where where, String sql) {
    answersWithCells += expected.isEmpty() ? 0 : 1;
    try {
      Likeness.require(sql, cells(sql, where), expected, false);
    } catch (AssertionError e) {
      faults.add(e.getMessage());
    }
  }

  /** The value is the last column. A row without a time stands at the start of the range. */
  private List<List<Object>> cells(String sql, Where where) {
    Answer answer;
    try {
      answer = Answer.of(session.query(sql));
    } catch (RuntimeException e) {
      throw new AssertionError(sql + "\n" + e, e);
    }
    List<List<Object>> cells = new ArrayList<>();
    boolean counts = sql.contains("count(");
    for (List<Object> row : answer.rows()) {
      Object device = ALL;
      Object time = where.start();
      for (Object key : row.subList(0, row.size() - 1)) {
        device = key instanceof String name ? name.replace("root.p.", "") : device;
        time = key instanceof Long ? key : time;
      }
      if (row.get(row.size() - 1) instanceof Number value && !(counts && value.longValue() == 0)) {
        cells.add(List.of(device, time, value.doubleValue()));
      }
    }
    return cells;
  }

  private Where range() {
    long start = random.nextInt(4) == 0 ? 0 : random.nextInt(Fleet.TIMES) - 30;
    long length = random.nextInt(3) == 0 ? Fleet.TIMES : 1 + random.nextInt(400);
    return new Where(start, start + length, "", row -> true);
  }

  /** Where paths are pooled, a condition on values must hold for all devices at once. */
  private Where where(boolean pooled) {
    return pooled ? range() : where();
  }

  private Where where() {
    Where range = range();
    int bound = random.nextInt(24) - 12;
    Predicate<Reading> high = row -> row.v() != null && row.v() > bound;
    Predicate<Reading> low = row -> row.n() != null && row.n() <= bound;
    return switch (random.nextInt(8)) {
      case 0 -> narrowed(range, "v > " + bound, high);
      case 1 -> narrowed(range, "n <= " + bound, low);
      case 2 -> narrowed(range, "(v > %1$d or n <= %1$d)".formatted(bound), high.or(low));
      case 3 -> narrowed(range, "v * 1 > %1$d and n <= %1$d".formatted(bound), high.and(low));
      default -> range;
    };
  }

  private static Where narrowed(Where range, String test, Predicate<Reading> passes) {
    return new Where(range.start(), range.end(), " and " + test, passes);
  }

  private int width() {
    return List.of(3, 16, 50, 128, 333).get(random.nextInt(5));
  }

  private String aggregate(boolean pooled) {
    List<String> names =
        pooled || random.nextInt(6) > 0 ? Summaries.POOLED : Summaries.OF_ONE_DEVICE;
    return names.get(random.nextInt(names.size()));
  }

  private static List<String> calls(String aggregate, String field) {
    return List.of(aggregate + "(" + field + ")", aggregate + "(" + field + " * 1)");
  }

  private static String grid(Where where, int width) {
    return "group by ([%d, %d), %dms)".formatted(where.start(), where.end(), width);
  }

  /** The device is the second column. */
  private static String method(String fill, boolean byDevice) {
    if (fill.matches("\\d*")) {
      return fill.isEmpty() ? "" : "fill method constant " + fill;
    }
    return "fill method " + fill + (byDevice ? " fill_group 2" : "");
  }

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
