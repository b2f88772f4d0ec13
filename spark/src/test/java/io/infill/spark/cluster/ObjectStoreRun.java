package io.infill.spark.cluster;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;

/**
 * The job of {@code spark/cluster/s3}. Its arguments: a folder, the store's port, key and secret.
 */
public final class ObjectStoreRun {
  private static final String SET = "s3a://infill/fleet";

  /** A first write, an append among and after its rows, and then corrections to a tenth of it. */
  private static final Fleet FIRST = new Fleet(2000, 200, 1);

  private static final Fleet SECOND = new Fleet(500, 260, 2);

  private final SparkSession spark;
  private final Database embedded;
  private final Relay relay;

  private ObjectStoreRun(SparkSession spark, Database embedded, Relay relay) {
    this.spark = spark;
    this.embedded = embedded;
    this.relay = relay;
  }

  public static void main(String[] arguments) throws IOException {
    ExecutorKiller killer = new ExecutorKiller();
    try (Relay relay = new Relay(Integer.parseInt(arguments[1]), killer::beforeRequest);
        Database embedded = Database.open(Path.of(arguments[0]))) {
      SparkSession spark = session(relay.port(), arguments[2], arguments[3]);
      try {
        spark.sparkContext().addSparkListener(killer);
        new ObjectStoreRun(spark, embedded, relay).run(killer);
      } finally {
        spark.stop();
      }
    }
  }

  /** With an endpoint, a region and one source of keys, S3A asks no other host for anything. */
  private static SparkSession session(int port, String key, String secret) {
    SparkSession.Builder builder = SparkSession.builder().appName("infill");
    Map.of(
            "endpoint", "http://127.0.0.1:" + port,
            "endpoint.region", "us-east-1",
            "cross.region.access.enabled", "false",
            "path.style.access", "true",
            "connection.ssl.enabled", "false",
            "aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "access.key", key,
            "secret.key", secret)
        .forEach((name, value) -> builder.config("spark.hadoop.fs.s3a." + name, value));
    return builder.getOrCreate();
  }

  private void run(ExecutorKiller killer) throws IOException {
    write(FIRST.frame(spark));
    String lost = killer.requireKill();
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    var folder = new org.apache.hadoop.fs.Path(SET, lost);
    if (folder.getFileSystem(hadoop).exists(folder)) {
      throw new AssertionError(folder + " was left behind");
    }
    System.out.println("killed the executor that was writing " + lost);
    write(SECOND.frame(spark));
    Dataset<Row> corrections = FIRST.frame(spark).where("device like '%7'");
    write(corrections.withColumn("s3", corrections.col("s4")));
    System.out.println(
        "the data set has "
            + folder.getFileSystem(hadoop).getContentSummary(folder.getParent()).getLength()
            + " bytes");

    compare("stored rows", table().load(SET), query -> query);
    long last = SECOND.end() - 1;
    compare(
        "linear grid",
        grid(),
        query -> query.every(Fleet.START, last, Fleet.STEP).fill(Fill.linear()));
    narrow();
  }

  private void write(Dataset<Row> rows) {
    relay.take();
    rows.write()
        .format("infill")
        .mode("append")
        .option("table", "fleet")
        .option("tags", "device")
        .option("parts", 4)
        .save(SET);
    System.out.println("write: " + relay.take());
    rows.toLocalIterator().forEachRemaining(this::writeEmbedded);
  }

  private void writeEmbedded(Row row) {
    WriteBatch batch = WriteBatch.create();
    WriteBatch.Row values = batch.row("root.fleet." + row.getString(1), row.getLong(0));
    for (int sensor = 0; sensor < Fleet.SENSORS.size(); sensor++) {
      values.add(Fleet.SENSORS.get(sensor), row.getDouble(2 + sensor));
    }
    embedded.write(batch);
  }

  private DataFrameReader table() {
    return spark.read().format("infill").option("table", "fleet").option("timeType", "long");
  }

  private Dataset<Row> grid() {
    return table()
        .option("start", Fleet.START)
        .option("end", SECOND.end())
        .option("every", Fleet.STEP + "ms")
        .option("fill", "linear")
        .load(SET);
  }

  /** The rows of a device arrive together and in order, so each is compared as it comes. */
  private void compare(String name, Dataset<Row> rows, UnaryOperator<Query> shape) {
    relay.take();
    Map<String, Iterator<Row>> expected = new HashMap<>();
    long cells = 0;
    for (Iterator<Row> found = rows.toLocalIterator(); found.hasNext(); ) {
      Row row = found.next();
      Iterator<Row> own =
          expected.computeIfAbsent(row.getString(1), device -> answer(device, shape, row.size()));
      Row wanted = own.hasNext() ? own.next() : null;
      if (!row.equals(wanted)) {
        throw new AssertionError("Spark gave " + row + " and the engine " + wanted);
      }
      own = own.hasNext() ? own : List.<Row>of().iterator();
      expected.put(row.getString(1), own);
      cells += row.size();
    }
    if (expected.size() != FIRST.devices()
        || expected.values().stream().anyMatch(Iterator::hasNext)) {
      throw new AssertionError("Spark left out rows");
    }
    System.out.printf("%s: %d cells equal the engine's; %s%n", name, cells, relay.take());
  }

  /** Returns a device's rows: time, name, the values and, if there is room, their marks. */
  private Iterator<Row> answer(String device, UnaryOperator<Query> shape, int width) {
    Series[] series =
        Fleet.SENSORS.stream()
            .map(sensor -> embedded.series("root.fleet." + device + "." + sensor))
            .toArray(Series[]::new);
    List<Row> answer = new ArrayList<>();
    try (Rows rows = new FillQueryExecutor(embedded).run(shape.apply(Query.select(series)))) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          Object[] cells = new Object[width];
          cells[0] = batch.time(row);
          cells[1] = device;
          for (int at = 2; at < width; at++) {
            Cells column = batch.column((at - 2) % series.length);
            cells[at] = at - 2 < series.length ? column.get(row) : column.isFilled(row);
          }
          answer.add(RowFactory.create(cells));
        }
      }
    }
    return answer.iterator();
  }

  private void narrow() {
    long time = Fleet.START + 100 * Fleet.STEP;
    relay.take();
    Dataset<Row> grid = grid();
    System.out.println("load: " + relay.take());
    Object found =
        grid.where("device = 'd1234' and time = " + time)
            .select("s3")
            .collectAsList()
            .get(0)
            .get(0);
    System.out.println("one sensor of one device at one instant: " + relay.take());
    double expected =
        new FillQueryExecutor(embedded)
            .fill("root.fleet.d1234.s3", time, Fill.linear())
            .getDouble();
    if (!Objects.equals(found, expected)) {
      throw new AssertionError("Spark gave " + found + " and the engine " + expected);
    }
  }
}
