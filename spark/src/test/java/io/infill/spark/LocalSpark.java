package io.infill.spark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The one session of all tests, which Spark keeps until the process ends. */
final class LocalSpark {
  private static final SparkSession SESSION = start();

  private LocalSpark() {}

  static SparkSession session() {
    return SESSION;
  }

  private static SparkSession start() {
    return SparkSession.builder()
        .master("local[2,2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.sql.datetime.java8API.enabled", true)
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .getOrCreate();
  }

  private static Map<String, String> parse(String options) {
    return Arrays.stream(options.split(" ", -1))
        .filter(option -> !option.isEmpty())
        .map(option -> option.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  /** Loads folders with options such as {@code "every=1s fill=linear"}. */
  static Dataset<Row> load(String options, Path... folders) {
    return session()
        .read()
        .format("infill")
        .options(parse(options))
        .load(Arrays.stream(folders).map(Path::toString).toArray(String[]::new));
  }

  static void save(Dataset<Row> rows, String mode, String options, Path path) {
    rows.write().format("infill").mode(mode).options(parse(options)).save(path.toString());
  }

  /** Returns rows such as {@code "('root.a.d.s', 1L, 2D)"} under some column names. */
  static Dataset<Row> values(String columns, String rows) {
    return session().sql("SELECT * FROM VALUES %s AS given(%s)".formatted(rows, columns));
  }

  /** Returns the rows as text, with a space between cells. */
  static List<String> lines(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(row -> row.mkString(" ")).toList();
  }

  static int partitions(Dataset<Row> rows) {
    return rows.queryExecution().toRdd().getNumPartitions();
  }
}
