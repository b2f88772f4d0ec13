package io.infill.spark.cluster;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.FileUtils;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The job of {@code spark/cluster/run}. Its arguments: a folder, devices, ticks. With one executor
 * it runs only what shows how Infill scales.
 */
public final class Benchmark {
  private static final int ROUNDS = 3;

  /**
   * Rows are lost whole, so the sensors share their neighbours' times. The next point comes from a
   * reversed window: a frame to the end would take quadratic time.
   */
  private static final String WINDOW_FUNCTIONS =
      """
      WITH mixed AS (
        SELECT device, time, time AS at, %s FROM points UNION ALL
        SELECT device, id, NULL, %s FROM range(%d, %d, %d) CROSS JOIN (SELECT DISTINCT device FROM points)),
      sides AS (
        SELECT device, time, at, last(at, true) OVER back AS t0, last(at, true) OVER ahead AS t1, %s
        FROM mixed
        WINDOW back AS (PARTITION BY device ORDER BY time, at NULLS LAST ROWS UNBOUNDED PRECEDING),
          ahead AS (PARTITION BY device ORDER BY time DESC, at NULLS LAST ROWS UNBOUNDED PRECEDING))
      SELECT device, time, %s FROM sides WHERE at IS NULL
      """;

  /** The sum weighs each value by its time, so that a value in the wrong row shows. */
  private record Totals(long rows, long values, double sum) {
    static Totals of(Dataset<Row> rows) {
      Row row =
          rows.selectExpr(
                  "count(*)", "count(s0)", "sum((" + each("%s", " + ") + ") * (time % 997))")
              .collectAsList()
              .get(0);
      return new Totals(row.getLong(0), row.getLong(1), row.getDouble(2));
    }

    void require(Totals other) {
      if (rows != other.rows || values != other.values || Math.abs(sum / other.sum - 1) > 1e-10) {
        throw new AssertionError(this + " is not " + other);
      }
    }
  }

  private final SparkSession spark;
  private final Fleet fleet;
  private final File folder;
  private final AtomicLong taskNanos = new AtomicLong();

  private Benchmark(SparkSession spark, Fleet fleet, File folder) {
    this.spark = spark;
    this.fleet = fleet;
    this.folder = folder;
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskEnd(SparkListenerTaskEnd end) {
                taskNanos.addAndGet(end.taskMetrics().executorCpuTime());
              }
            });
  }

  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().appName("infill").getOrCreate();
    try {
      Fleet fleet = new Fleet(Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]), 1);
      new Benchmark(spark, fleet, new File(arguments[0])).run();
    } finally {
      spark.stop();
    }
  }

  private static String each(String pattern, String between) {
    return Fleet.SENSORS.stream()
        .map(name -> pattern.replace("%s", name))
        .collect(joining(between));
  }

  private String path(String name) {
    return new File(folder, name).toString();
  }

  private void run() {
    int executors = spark.sparkContext().defaultParallelism();
    boolean alone = spark.conf().get("spark.cores.max").equals("1");
    Dataset<Row> source = fleet.frame(spark).cache();
    Totals written = Totals.of(source);
    long points = written.rows * Fleet.SENSORS.size();
    System.out.printf(
        "Spark %s, %d executors, %d points%n", spark.version(), alone ? 1 : executors, points);

    time("write infill", () -> infill(source).save(path("infill")));
    size("infill", points);
    if (!alone) {
      time("write parquet", () -> source.write().mode("overwrite").parquet(path("parquet")));
      size("parquet", points);
      Dataset<Row> sorted =
          source.repartition(source.col("device")).sortWithinPartitions("device", "time");
      time(
          "write parquet, sorted, zstd",
          () ->
              sorted
                  .write()
                  .mode("overwrite")
                  .option("compression", "zstd")
                  .parquet(path("sorted")));
      size("sorted", points);
    }
    source.unpersist(true);
    time("read infill", () -> Totals.of(table().load(path("infill"))).require(written));
    time("fill a grid of 1 s, infill", () -> requireRows(Totals.of(grid(1000)), 1000));
    if (!alone) {
      time("read parquet", () -> Totals.of(spark.read().parquet(path("sorted"))).require(written));
      compareGrids();
      planMany();
    }
  }

  private static DataFrameWriter<Row> infill(Dataset<Row> rows) {
    return rows.write()
        .format("infill")
        .mode("overwrite")
        .option("table", "fleet")
        .option("tags", "device");
  }

  private DataFrameReader table() {
    return spark.read().format("infill").option("table", "fleet").option("timeType", "long");
  }

  private Dataset<Row> grid(long step) {
    return table()
        .option("start", Fleet.START)
        .option("end", fleet.end())
        .option("every", step + "ms")
        .option("fill", "linear")
        .load(path("infill"));
  }

  private void requireRows(Totals totals, long step) {
    if (totals.rows != fleet.devices() * (fleet.end() - Fleet.START) / step) {
      throw new AssertionError("The grid gave " + totals);
    }
  }

  private void compareGrids() {
    if (grid(Fleet.STEP).queryExecution().executedPlan().toString().contains("Exchange")) {
      throw new AssertionError("The fill has a shuffle");
    }
    Totals expected = Totals.of(grid(Fleet.STEP));
    time("fill a grid of 10 s, infill", () -> Totals.of(grid(Fleet.STEP)).require(expected));
    spark.read().parquet(path("sorted")).createOrReplaceTempView("points");
    String sql =
        WINDOW_FUNCTIONS.formatted(
            each("%s", ", "),
            each("NULL", ", "),
            Fleet.START,
            fleet.end(),
            Fleet.STEP,
            each("last(%s, true) OVER back AS %s_0, last(%s, true) OVER ahead AS %s_1", ", "),
            each(
                "IF(t0 = time, %s_0, %s_0 + (%s_1 - %s_0) * (time - t0) / (t1 - t0)) AS %s", ", "));
    time(
        "fill a grid of 10 s, window functions", () -> Totals.of(spark.sql(sql)).require(expected));
  }

  private void planMany() {
    int devices = 10 * fleet.devices();
    String many = 10 * devices + " series";
    Dataset<Row> rows =
        spark
            .range(devices * 10L * 2)
            .selectExpr(
                "concat('root.fleet.d', id div 10 %% %d, '.s', id %% 10) AS path"
                    .formatted(devices),
                "id AS time",
                "double(id) AS value");
    time(
        "write " + many + " of two points",
        1,
        () -> rows.write().format("infill").save(path("many")));
    time(
        "load and plan " + many,
        () ->
            spark.read().format("infill").load(path("many")).queryExecution().toRdd().partitions());
  }

  private void size(String name, long points) {
    long bytes = FileUtils.sizeOfDirectory(new File(path(name)));
    System.out.printf("  %d bytes, %.2f a point%n", bytes, (double) bytes / (double) points);
  }

  private void time(String name, Runnable job) {
    time(name, ROUNDS, job);
  }

  /** Prints the seconds of each round: on the clock, and of CPU in the tasks and in this thread. */
  private void time(String name, int rounds, Runnable job) {
    List<String> clock = new ArrayList<>();
    List<String> cpu = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      long cpuBefore = cpuNanos();
      long began = System.nanoTime();
      job.run();
      clock.add(seconds(System.nanoTime() - began));
      cpu.add(seconds(cpuNanos() - cpuBefore));
    }
    System.out.printf("%s: %s s; CPU %s s%n", name, String.join(" ", clock), String.join(" ", cpu));
  }

  private long cpuNanos() {
    try {
      spark.sparkContext().listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
    return taskNanos.get() + ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  private static String seconds(long nanos) {
    return String.format(Locale.ROOT, "%.2f", (double) nanos / 1e9);
  }
}
