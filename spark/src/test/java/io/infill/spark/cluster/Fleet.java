package io.infill.spark.cluster;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Devices that each send a row of ten sensors every ten seconds, on an offset of their own and with
 * up to 64 ms of jitter. A tenth of the rows are lost. Values are random walks with two decimals.
 */
record Fleet(int devices, int ticks, long seed) implements Serializable {
  static final long START = 1_700_000_000_000L;
  static final long STEP = 10_000;
  static final List<String> SENSORS = IntStream.range(0, 10).mapToObj(i -> "s" + i).toList();
  private static final int SLICES = 4;

  long end() {
    return START + ticks * STEP;
  }

  static String device(int number) {
    return "d" + number;
  }

  /** Returns the rows tick by tick. Each partition has a stretch of time, as hourly files do. */
  Dataset<Row> frame(SparkSession spark) {
    StructType schema =
        new StructType().add("time", DataTypes.LongType).add("device", DataTypes.StringType);
    for (String sensor : SENSORS) {
      schema = schema.add(sensor, DataTypes.DoubleType);
    }
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, SLICES).boxed().toList(), SLICES)
            .flatMap(this::slice),
        schema);
  }

  private Iterator<Row> slice(int slice) {
    SplittableRandom random = new SplittableRandom(seed);
    long[] offsets = random.longs(devices, 0, STEP - 64).toArray();
    int[] hundredths = random.ints((long) devices * SENSORS.size(), 0, 10_000).toArray();
    return IntStream.range(0, ticks * (slice + 1) / SLICES)
        .boxed()
        .flatMap(
            tick ->
                IntStream.range(0, devices)
                    .mapToObj(
                        device -> {
                          Row row = step(tick, device, offsets[device], hundredths, random);
                          boolean lost = random.nextInt(10) == 0;
                          return lost || tick < ticks * slice / SLICES ? null : row;
                        }))
        .filter(Objects::nonNull)
        .iterator();
  }

  private static Row step(
      int tick, int device, long offset, int[] hundredths, SplittableRandom random) {
    Object[] cells = new Object[2 + SENSORS.size()];
    cells[0] = START + tick * STEP + offset + random.nextInt(64);
    cells[1] = device(device);
    for (int sensor = 0; sensor < SENSORS.size(); sensor++) {
      int at = device * SENSORS.size() + sensor;
      hundredths[at] += random.nextInt(21) - 10;
      cells[2 + sensor] = hundredths[at] / 100.0;
    }
    return RowFactory.create(cells);
  }
}
