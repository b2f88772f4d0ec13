import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * The program that wrote the data set beside it, with Spark 4.3.0 and the jar of commit 48ac902. It
 * is never written again. The two lists of facts come from the maps kept here.
 */
class WrittenBy {
  public static void main(String[] args) throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .getOrCreate();
    Random random = new Random(1);

    // The second write of each kind has earlier times, overwrites, new devices and a new sensor.
    Map<String, Double> points = new TreeMap<>();
    Map<String, Object[]> pumps = new TreeMap<>();
    for (int write = 0; write < 2; write++) {
      List<Row> longRows = new ArrayList<>();
      List<Row> tableRows = new ArrayList<>();
      for (int i = 0; i < 60; i++) {
        long time = 10L * random.nextInt(12) - 30 * write;
        double value = random.nextInt(400) / 4.0;
        String path = "root.plant.d" + random.nextInt(4 + write) + ".s" + random.nextInt(2 + write);
        longRows.add(RowFactory.create(path, time, value));
        points.put(path + " " + time, value);

        int pump = random.nextInt(3 + write);
        String site = pump == 1 ? null : "north";
        Double flow = i % 5 == 0 ? null : Double.valueOf(value);
        String state = write == 0 ? null : i % 2 == 0 ? "run" : "idle";
        tableRows.add(RowFactory.create(time, site, pump, "M" + pump, flow, state));
        Object[] held = pumps.computeIfAbsent(time + " " + site + " " + pump + " M" + pump, key -> new Object[2]);
        held[0] = flow == null ? held[0] : flow;
        held[1] = state == null ? held[1] : state;
      }
      spark
          .createDataFrame(longRows, StructType.fromDDL("path string, time bigint, value double"))
          .write()
          .format("infill")
          .option("parts", "3")
          .mode("append")
          .save("set");
      String columns = "time bigint, site string, pump int, model string, flow double, state string";
      spark
          .createDataFrame(tableRows, StructType.fromDDL(columns))
          .drop(write == 0 ? "state" : "nothing")
          .write()
          .format("infill")
          .options(Map.of("table", "works.pumps", "tags", "site,pump", "attributes", "model"))
          .mode("append")
          .save("set");
    }
    List<String> lines = new ArrayList<>();
    points.forEach((key, value) -> lines.add(key + " " + value));
    Files.write(Path.of("points.txt"), lines);
    lines.clear();
    pumps.forEach((key, fields) -> lines.add(key + " " + fields[0] + " " + fields[1]));
    Files.write(Path.of("pumps.txt"), lines);
    spark.stop();
  }
}
