package io.infill.spark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The one session of all tests, which Spark keeps until the process ends. */
final class LocalSpark {
  private LocalSpark() {}

  static SparkSession session() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.sql.datetime.java8API.enabled", true)
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .getOrCreate();
  }

  /** Loads folders with options such as {@code "every=1s fill=linear"}. */
  static Dataset<Row> load(String options, Path... folders) {
    DataFrameReader reader = session().read().format("infill");
    options
        .replace(' ', '\n')
        .lines()
        .filter(option -> !option.isEmpty())
        .map(option -> option.split("=", 2))
        .forEach(pair -> reader.option(pair[0], pair[1]));
    return reader.load(Arrays.stream(folders).map(Path::toString).toArray(String[]::new));
  }

  /** Returns the rows as text, with a space between cells. */
  static List<String> lines(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(row -> row.mkString(" ")).toList();
  }

  static int partitions(Dataset<Row> rows) {
    return rows.queryExecution().toRdd().getNumPartitions();
  }
}
