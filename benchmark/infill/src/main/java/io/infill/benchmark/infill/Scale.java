package io.infill.benchmark.infill;

import io.infill.engine.Database;
import io.infill.engine.DatabaseStats;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Sample;
import java.nio.file.Path;
import java.util.SplittableRandom;

/**
 * One step of {@code benchmark/scale}: loads, reads or compacts a folder and prints table cells.
 * Every value follows from its series and slot, so answers are checked without a copy of the data.
 */
public final class Scale {
  private static final int SENSORS = 5;
  private static final int STEP = 1000;

  /** One device in this many sends the first half of a round together with the next round. */
  private static final int LATE_ONE_IN = 10;

  private static final int FILLS = 200_000;

  private final int devices;
  private final int rounds;
  private final int slots;

  private Scale(int devices, int rounds, int slots) {
    this.devices = devices;
    this.rounds = rounds;
    this.slots = slots;
  }

  /** Takes a step, a folder, devices, rounds, slots in a round, and whether to keep fragments. */
  public static void main(String[] args) {
    Scale scale =
        new Scale(Integer.parseInt(args[2]), Integer.parseInt(args[3]), Integer.parseInt(args[4]));
    boolean fragmented = Boolean.parseBoolean(args[5]);
    boolean background = !fragmented && args[0].equals("load");
    Settings settings = Settings.defaults().with("compaction", Boolean.toString(background));
    long start = System.nanoTime();
    try (Database database = Database.open(Path.of(args[1]), settings)) {
      switch (args[0]) {
        case "load" -> scale.load(database, fragmented);
        case "compact" -> database.compact();
        default -> {
          scale.read(database, start);
          return;
        }
      }
    }
    System.out.printf(" %.1f |", (System.nanoTime() - start) / 1e9);
  }

  private static double value(int series, long slot) {
    long noise = ((slot * 31 + series) * 0x9E3779B97F4A7C15L) >>> 60;
    return (2000 + slot / 64 + noise) / 100.0;
  }

  private static String device(int device) {
    return "root.fleet.d" + device;
  }

  private void load(Database database, boolean flushEachRound) {
    for (int round = 0; round < rounds; round++) {
      long first = (long) round * slots;
      for (int device = 0; device < devices; device++) {
        WriteBatch batch = WriteBatch.create();
        if (round > 0 && isLate(device, round - 1)) {
          add(batch, device, first - slots, slots / 2);
        }
        int held = isLate(device, round) ? slots / 2 : 0;
        add(batch, device, first + held, slots - held);
        database.write(batch);
      }
      if (flushEachRound) {
        database.flush();
      }
    }
  }

  private boolean isLate(int device, int round) {
    return round < rounds - 1 && (device + round) % LATE_ONE_IN == 0;
  }

  private static void add(WriteBatch batch, int device, long first, int count) {
    long[] times = new long[count];
    double[] values = new double[count];
    for (int row = 0; row < count; row++) {
      times[row] = (first + row) * STEP;
    }
    WriteBatch.Columns columns = batch.columns(device(device), times);
    for (int sensor = 0; sensor < SENSORS; sensor++) {
      for (int row = 0; row < count; row++) {
        values[row] = value(device * SENSORS + sensor, first + row);
      }
      columns.add("s" + sensor, values);
    }
  }

  private void read(Database database, long openedFrom) {
    double openMillis = (System.nanoTime() - openedFrom) / 1e6;
    Series[] series = new Series[devices * SENSORS];
    for (int i = 0; i < series.length; i++) {
      series[i] = database.series(device(i / SENSORS) + ".s" + i % SENSORS);
    }
    FillQueryExecutor executor = new FillQueryExecutor(database);
    fill(executor, series, 1);
    fill(executor, series, 2);
    long start = System.nanoTime();
    fill(executor, series, 3);
    double fillMicros = (System.nanoTime() - start) / 1e3 / FILLS;
    DatabaseStats stats = database.stats();
    System.out.printf(
        " %,d | %.1f | %.0f | %.2f |",
        stats.sequenceFiles() + stats.unsequenceFiles(),
        stats.fileBytes() / 1e6,
        openMillis,
        fillMicros);
  }

  private void fill(FillQueryExecutor executor, Series[] series, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Sample sample = new Sample();
    for (int i = 0; i < FILLS; i++) {
      int one = random.nextInt(series.length);
      long time = random.nextLong((long) rounds * slots * STEP);
      double found = executor.fill(series[one], time, Fill.previous(), sample).getDouble();
      if (found != value(one, time / STEP)) {
        throw new IllegalStateException(series[one] + " at " + time + " gave " + found);
      }
    }
  }
}
