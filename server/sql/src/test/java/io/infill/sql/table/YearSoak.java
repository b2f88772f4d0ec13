package io.infill.sql.table;

import io.infill.engine.Database;
import io.infill.engine.DatabaseStats;
import io.infill.engine.Settings;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Runs tables through months on a simulated clock, checks answers each day, and shows whether heap,
 * catalog, disk and the cost of queries stay level. It uses only the public API; {@code
 * benchmark/soak year} runs it.
 *
 * <p>Pods come and go under a TTL, jobs are deleted by hand, meters gain a field and retire one,
 * logs hold large texts, and one series on a path never expires and so shares files with all of
 * them.
 */
public final class YearSoak {
  private static final long HOUR = 3_600_000;
  private static final long START = Instant.parse("2024-01-01T00:00:00Z").toEpochMilli();
  private static final int POD_HOURS = 6;
  private static final int POD_TTL_DAYS = 7;
  private static final int METER_TTL_DAYS = 14;
  private static final int LOG_TTL_DAYS = 3;
  private static final int JOB_DAYS = 2;
  private static final int DAYS_PER_FIELD = 14;
  private static final int FIELDS_IN_USE = 3;
  private static final int PARTS = 9;

  /** By how much the last third of the run may lie above the first. */
  private static final double TOLERANCE = 0.2;

  /** Files are merged by eights, so points that never expire add up to 7 as they grow eightfold. */
  private static final int SPARE_FILES = 7;

  /** The background work looks at the clock each second, so a day must not pass much faster. */
  private static final Duration LEAST_DAY = Duration.ofMillis(500);

  /**
   * How much is written.
   *
   * @param births the new pods of each hour
   * @param background whether all upkeep is left to the background. If not, each day ends with
   *     MERGE, so that no count depends on the machine's speed, and time is not judged
   */
  record Size(int days, int births, int meters, int textBytes, boolean background) {
    static final Size YEAR = new Size(365, 50, 100, 1 << 20, true);
    static final Size SHORT = new Size(27, 8, 5, 1 << 14, false);
  }

  /** What is read at the end of each day. */
  enum Gauge {
    HEAP_MB,
    SERIES,
    DISK_MB,
    FILES,
    DEVICES,
    PAGES,
    QUERY_MS
  }

  private final Size size;
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Map<Gauge, Double>> days = new ArrayList<>();
  private volatile long hour;

  private YearSoak(Size size) {
    this.size = size;
  }

  /** Runs a year, or four weeks if given "short", and exits with 1 unless all stayed level. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    YearSoak soak = new YearSoak(List.of(arguments).contains("short") ? Size.SHORT : Size.YEAR);
    Path folder = Files.createTempDirectory("infill-soak");
    try {
      soak.run(folder);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
    System.exit(soak.report() ? 0 : 1);
  }

  private long now() {
    return START + hour * HOUR;
  }

  private void run(Path folder) throws InterruptedException {
    InstantSource clock = () -> Instant.ofEpochMilli(now());
    Settings settings =
        Settings.defaults()
            .with("compaction", size.background ? "on" : "off")
            .withClock(clock.withZone(ZoneOffset.UTC));
    try (Database database = Database.open(folder, settings)) {
      SqlSession sql = new SqlExecutor(database).newSession();
      sql.execute(
          "create table pods (app string tag, pod string tag, cpu double field, state string field) with (ttl='%dd')"
              .formatted(POD_TTL_DAYS));
      sql.execute(
          "create table meters (id int32 tag, model string attribute, f0 double field, f1 string field) with (ttl='%dd')"
              .formatted(METER_TTL_DAYS));
      sql.execute(
          "create table logs (host string tag, a text field, b text field) with (ttl='%dd')"
              .formatted(LOG_TTL_DAYS));
      sql.execute("create table jobs (job int64 tag, seconds int32 field)");
      // The first days fill the longest TTL, and are not judged.
      for (int day = 0; day < METER_TTL_DAYS + size.days; day++) {
        long start = System.nanoTime();
        writeDay(sql, day);
        if (size.background) {
          TimeUnit.NANOSECONDS.sleep(start + LEAST_DAY.toNanos() - System.nanoTime());
        } else {
          sql.execute("merge");
        }
        if (day >= METER_TTL_DAYS) {
          days.add(measure(database, sql, folder));
        }
      }
      System.out.printf(
          Locale.ROOT,
          "%,d points, %,d pods%n",
          database.stats().pointsWritten(),
          hour * size.births);
    }
    try (Database database = Database.open(folder, settings)) {
      check(new SqlExecutor(database).newSession());
      System.out.printf(Locale.ROOT, "reopened in a heap of %.1f MB%n", heap() / 1e6);
    }
  }

  private int newestField() {
    return (int) ((hour - 1) / 24 / DAYS_PER_FIELD) + FIELDS_IN_USE - 1;
  }

  private void writeDay(SqlSession sql, int day) {
    for (int i = 0; i < 24; i++) {
      hour = 24L * day + i + 1;
      if (i == 0 && day % DAYS_PER_FIELD == 0) {
        sql.execute(
            "alter table meters add column f%d %s field"
                .formatted(newestField(), newestField() % 2 == 0 ? "double" : "string"));
      }
      writePods(sql);
      writeMeters(sql);
      sql.execute("insert into jobs values (%d, %d, 1)".formatted(now(), hour));
      sql.execute("insert into root.site.gate(time, visits) values (%d, 1)".formatted(now()));
      if (hour % 12 == 0) {
        sql.execute(
            "insert into logs values (%d, 'h%d', '%s', '%s')"
                .formatted(now(), hour / 48, text(), text()));
      }
    }
    sql.execute("delete from jobs where time <= " + (now() - JOB_DAYS * 24 * HOUR));
  }

  private void writePods(SqlSession sql) {
    StringJoiner rows = new StringJoiner(",", "insert into pods values ", "");
    for (long pod = Math.max(0, hour - POD_HOURS) * size.births; pod < hour * size.births; pod++) {
      // A tag of over 100 characters is stored in another way.
      String name = (pod % 40 == 0 ? "long".repeat(40) : "web") + pod;
      rows.add(
          "("
              + now()
              + ",'app"
              + pod % 8
              + "','"
              + name
              + "',"
              + random.nextInt(1000) / 10.0
              + ",'up')");
    }
    sql.execute(rows.toString());
  }

  private void writeMeters(SqlSession sql) {
    StringBuilder columns = new StringBuilder("time, id, model");
    StringBuilder values = new StringBuilder();
    for (int field = newestField() - FIELDS_IN_USE + 1; field <= newestField(); field++) {
      columns.append(", f").append(field);
      values.append(field % 2 == 0 ? "," + hour : ",'ok'");
    }
    StringJoiner rows = new StringJoiner(",", "insert into meters(" + columns + ") values ", "");
    for (int meter = 0; meter < size.meters; meter++) {
      rows.add("(" + now() + "," + meter + (hour == 1 ? ",'m1'" : ",null") + values + ")");
    }
    sql.execute(rows.toString());
  }

  private String text() {
    byte[] noise = new byte[size.textBytes / 4 * 3];
    random.nextBytes(noise);
    return Base64.getEncoder().encodeToString(noise);
  }

  /** A row lives through the last moment of its TTL, so the hours at both ends count. */
  private void check(SqlSession sql) {
    long podHours = POD_TTL_DAYS * 24 + 1;
    require(sql, "select count(cpu) from pods", podHours * POD_HOURS * size.births);
    require(sql, "select count(distinct pod) from pods", (podHours + POD_HOURS - 1) * size.births);
    require(
        sql,
        "select count(*) from meters where model = 'm1'",
        (METER_TTL_DAYS * 24 + 1L) * size.meters);
    require(
        sql,
        "select count(f%d) from meters where time = %d".formatted(newestField(), now()),
        size.meters);
    require(
        sql,
        "select count(*) from logs where length(a) + length(b) = " + 2 * size.textBytes,
        LOG_TTL_DAYS * 2 + 1);
    require(sql, "select count(*) from jobs", JOB_DAYS * 24);
    require(sql, "select count(visits) from root.site.gate", hour);
  }

  private void require(SqlSession sql, String query, long expected) {
    try (Rows rows = sql.query(query)) {
      long found = Objects.requireNonNull(rows.next()).column(0).getLong(0);
      if (found != expected) {
        throw new AssertionError(
            "In hour %d, %s gave %d, not %d".formatted(hour, query, found, expected));
      }
    }
  }

  private Map<Gauge, Double> measure(Database database, SqlSession sql, Path folder) {
    Map<Gauge, Double> day = new EnumMap<>(Gauge.class);
    long start = System.nanoTime();
    check(sql);
    day.put(Gauge.QUERY_MS, (System.nanoTime() - start) / 1e6);
    day.put(Gauge.DEVICES, figure(sql, "explain select * from pods", "Scan pods: (\\d+) devices"));
    day.put(
        Gauge.PAGES,
        figure(sql, "explain analyze select avg(cpu + 1) from pods", "pages_decoded (\\d+)"));
    DatabaseStats stats = database.stats();
    day.put(Gauge.SERIES, (double) stats.series());
    day.put(Gauge.FILES, (double) stats.sequenceFiles() + stats.unsequenceFiles());
    File[] files = Objects.requireNonNull(folder.toFile().listFiles());
    day.put(Gauge.DISK_MB, Stream.of(files).mapToLong(File::length).sum() / 1e6);
    day.put(Gauge.HEAP_MB, heap() / 1e6);
    return day;
  }

  /** Finds a number in the words of a result. */
  private static double figure(SqlSession sql, String query, String regex) {
    StringJoiner words = new StringJoiner(" ");
    try (Rows rows = sql.query(query)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          for (Cells cells : batch.columns()) {
            words.add(
                cells.type().isBytes()
                    ? new String(cells.bytes(row), StandardCharsets.UTF_8)
                    : Long.toString(cells.bits(row)));
          }
        }
      }
    }
    return Double.parseDouble(
        Pattern.compile(regex)
            .matcher(words.toString())
            .results()
            .findFirst()
            .orElseThrow()
            .group(1));
  }

  private static long heap() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .map(MemoryPoolMXBean::getCollectionUsage)
        .filter(Objects::nonNull)
        .mapToLong(MemoryUsage::getUsed)
        .sum();
  }

  /** Returns the mean of some ninths; for time the least, since other programs only add to it. */
  private double over(Gauge gauge, int from, int to) {
    DoubleStream readings =
        days.subList(from * days.size() / PARTS, to * days.size() / PARTS).stream()
            .mapToDouble(day -> Objects.requireNonNull(day.get(gauge)));
    return (gauge == Gauge.QUERY_MS ? readings.min() : readings.average()).orElseThrow();
  }

  private boolean report() {
    boolean allLevel = true;
    for (Gauge gauge : Gauge.values()) {
      if (gauge != Gauge.QUERY_MS || size.background) {
        double first = over(gauge, 0, PARTS / 3);
        double last = over(gauge, PARTS - PARTS / 3, PARTS);
        boolean level =
            last <= (gauge == Gauge.FILES ? first + SPARE_FILES : first * (1 + TOLERANCE));
        allLevel &= level;
        System.out.printf(
            Locale.ROOT,
            "%s %s: %.1f in the first third, %.1f in the last. By ninths:",
            gauge,
            level ? "is level" : "GROWS",
            first,
            last);
        for (int part = 0; part < PARTS; part++) {
          System.out.printf(Locale.ROOT, " %.1f", over(gauge, part, part + 1));
        }
        System.out.println();
      }
    }
    return allLevel;
  }
}
