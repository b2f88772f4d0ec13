package io.infill.spark;

import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The job that {@code spark/cluster/run} submits. Its arguments: a folder, series, seconds. */
public final class ClusterRun {
  private static final long START = 1_700_000_000_000L;
  private static final int ROUNDS = 3;

  /** The next point comes from a reversed window: a frame to the end would take quadratic time. */
  private static final String WINDOW_FUNCTIONS =
      """
      WITH grid AS (
        SELECT path, timestamp_millis(id) AS time
        FROM range(%d, %d, 1000) CROSS JOIN (SELECT DISTINCT path FROM points)),
      known AS (
        SELECT path, unix_millis(time) AS t, value, IF(value IS NULL, NULL, unix_millis(time)) AS at
        FROM grid LEFT JOIN points USING (path, time)),
      sides AS (
        SELECT path, t, value,
          last(value, true) OVER back AS v0, last(at, true) OVER back AS t0,
          last(value, true) OVER ahead AS v1, last(at, true) OVER ahead AS t1
        FROM known
        WINDOW back AS (PARTITION BY path ORDER BY t ROWS UNBOUNDED PRECEDING),
          ahead AS (PARTITION BY path ORDER BY t DESC ROWS UNBOUNDED PRECEDING))
      SELECT path, timestamp_millis(t) AS time,
        IF(value IS NULL, v0 + (v1 - v0) * (t - t0) / (t1 - t0), value) AS value,
        value IS NULL AND v0 IS NOT NULL AND v1 IS NOT NULL AS filled
      FROM sides
      """;

  /** The sum weighs each value by its time, so that a value in the wrong row shows. */
  private record Totals(long rows, long values, long filled, double sum) {
    boolean agreesWith(Totals other) {
      return rows == other.rows
          && values == other.values
          && filled == other.filled
          && Math.abs(sum - other.sum) <= 1e-11 * Math.abs(sum);
    }
  }

  private ClusterRun() {}

  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0], "infill");
    String parquet = Path.of(arguments[0], "parquet").toString();
    int series = Integer.parseInt(arguments[1]);
    int seconds = Integer.parseInt(arguments[2]);
    long end = START + seconds * 1000L;
    SparkSession spark = SparkSession.builder().appName("infill").getOrCreate();
    try {
      Totals expected = writeAndFill(folder, series, seconds);
      System.out.println("embedded engine: " + expected);
      Dataset<Row> stored = spark.read().format("infill").load(folder.toString());
      stored.select("path", "time", "value").write().parquet(parquet);
      spark.read().parquet(parquet).createOrReplaceTempView("points");
      time(
          "infill",
          expected,
          () ->
              spark
                  .read()
                  .format("infill")
                  .option("start", START)
                  .option("end", end)
                  .option("every", "1s")
                  .option("fill", "linear")
                  .load(folder.toString()));
      time("window functions", expected, () -> spark.sql(WINDOW_FUNCTIONS.formatted(START, end)));
      requireOtherProcesses(stored);
    } finally {
      spark.stop();
    }
  }

  private static Totals writeAndFill(Path folder, int series, int seconds) {
    long rows = 0;
    long values = 0;
    long filled = 0;
    double sum = 0;
    try (Database db = Database.open(folder)) {
      for (int device = 0; device < series; device++) {
        db.write(walk(device, seconds));
        Query query =
            Query.select(db.series("root.plant.d" + device + ".temp"))
                .every(START, START + seconds * 1000L - 1, 1000)
                .fill(Fill.linear());
        try (Rows result = new FillQueryExecutor(db).run(query)) {
          for (Batch batch = result.next(); batch != null; batch = result.next()) {
            Cells cells = batch.column(0);
            rows += batch.size();
            for (int row = 0; row < batch.size(); row++) {
              if (!cells.isNull(row)) {
                values++;
                filled += cells.isFilled(row) ? 1 : 0;
                sum += cells.getDouble(row) * (double) (batch.time(row) % 997);
              }
            }
          }
        }
      }
    }
    return new Totals(rows, values, filled, sum);
  }

  /** A point each second, with about a fifth lost in gaps of up to 50 seconds. */
  private static WriteBatch walk(int device, int seconds) {
    Random random = new Random(device);
    long[] times = new long[seconds];
    double[] values = new double[seconds];
    int count = 0;
    long hundredths = 100_000;
    int second = 0;
    while (second < seconds) {
      hundredths += random.nextInt(21) - 10;
      times[count] = START + second * 1000L;
      values[count++] = (double) hundredths / 100;
      second += random.nextInt(100) == 0 ? 2 + random.nextInt(50) : 1;
    }
    WriteBatch batch = WriteBatch.create();
    batch
        .columns("root.plant.d" + device, Arrays.copyOf(times, count))
        .add("temp", Arrays.copyOf(values, count));
    return batch;
  }

  private static void time(String name, Totals expected, Supplier<Dataset<Row>> fill) {
    for (int round = 1; round <= ROUNDS; round++) {
      long began = System.nanoTime();
      Row row =
          fill.get()
              .selectExpr(
                  "count(*)",
                  "count(value)",
                  "count_if(filled)",
                  "sum(value * (unix_millis(time) % 997))")
              .collectAsList()
              .get(0);
      double took = (double) (System.nanoTime() - began) / 1e9;
      Totals found = new Totals(row.getLong(0), row.getLong(1), row.getLong(2), row.getDouble(3));
      if (!found.agreesWith(expected)) {
        throw new AssertionError(name + " gave " + found);
      }
      System.out.printf("%s, round %d: %.2f s%n", name, round, took);
    }
  }

  private static void requireOtherProcesses(Dataset<Row> stored) {
    MapFunction<Row, Long> process = row -> ProcessHandle.current().pid();
    List<Long> readers = stored.select().map(process, Encoders.LONG()).distinct().collectAsList();
    long driver = ProcessHandle.current().pid();
    System.out.println("driver process " + driver + ", reading processes " + readers);
    if (readers.contains(driver)) {
      throw new AssertionError("The driver read rows itself");
    }
  }
}
