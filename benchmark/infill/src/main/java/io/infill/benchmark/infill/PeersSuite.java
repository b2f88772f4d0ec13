package io.infill.benchmark.infill;

import io.infill.benchmark.store.Folders;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Estimates from peers in a fleet with six weeks of hourly readings. Each device follows the
 * weather of its site, whose twenty devices are scattered over the names, and lacks 1 to 12 hours
 * of one day.
 */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgs = "-Xmx2g")
public class PeersSuite {
  private static final long HOUR = 3_600_000;
  private static final int DAY = 24;
  private static final int HOURS = 42 * DAY;
  private static final int FILLED_DAY = 21 * DAY;
  private static final int SITE = 20;
  private static final int LONGEST_GAP = 12;

  /** The devices whose gaps {@link #gap} takes by turns. */
  private static final int REPEATED = 200;

  private static final Fill PEERS = Fill.estimate().peers();

  @Param({"1000", "10000"})
  public int devices;

  private final List<Series> fleet = new ArrayList<>();
  private final Path folder;
  private final Database database;
  private final FillQueryExecutor executor;
  private int turn;

  public PeersSuite() {
    try {
      folder = Files.createTempDirectory("infill-peers");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    database = Database.open(folder);
    executor = new FillQueryExecutor(database);
  }

  @Setup(Level.Trial)
  public void write() {
    Random random = new Random(1);
    double[][] weather = new double[devices / SITE][HOURS];
    for (double[] site : weather) {
      Arrays.setAll(site, hour -> 0.97 * site[Math.max(0, hour - 1)] + random.nextGaussian());
    }
    for (int device = 0; device < devices; device++) {
      double[] site = weather[random.nextInt(weather.length)];
      int from = FILLED_DAY + random.nextInt(DAY - LONGEST_GAP);
      int to = from + 1 + random.nextInt(LONGEST_GAP);
      int[] hours = IntStream.range(0, HOURS).filter(hour -> hour < from || hour >= to).toArray();
      double[] values = new double[hours.length];
      for (int i = 0; i < values.length; i++) {
        double rhythm = 5 * Math.sin(2 * Math.PI * hours[i] / DAY);
        values[i] = Math.rint(100 * (rhythm + site[hours[i]] + 0.3 * random.nextGaussian())) / 100;
      }
      WriteBatch batch = WriteBatch.create();
      batch
          .columns("root.fleet.d" + device, Arrays.stream(hours).mapToLong(h -> h * HOUR).toArray())
          .add("v", values);
      database.write(batch);
      fleet.add(database.series("root.fleet.d" + device + ".v"));
    }
    database.flush();
  }

  @TearDown(Level.Trial)
  public void close() throws IOException {
    database.close();
    Folders.delete(folder);
  }

  /** Has each of the repeated devices choose its peers once. */
  @State(Scope.Benchmark)
  public static class Chosen {
    @Setup(Level.Trial)
    public void choose(PeersSuite suite) {
      suite.fleet.subList(0, REPEATED).forEach(suite::day);
    }
  }

  /** Every cell of one gap, with its band, for a device whose choice of peers is cached. */
  @Benchmark
  @BenchmarkMode(Mode.AverageTime)
  @Warmup(iterations = 5, time = 1)
  @Measurement(iterations = 5, time = 1)
  public double gap(Chosen chosen) {
    return day(fleet.get(turn++ % REPEATED));
  }

  /** The day of every device, on one thread of a new process, with nothing cached. */
  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public double fleetDay() {
    return fleet.stream().mapToDouble(this::day).sum();
  }

  /** Fails on an empty cell, so that no speed comes from leaving one out. */
  private double day(Series series) {
    Select value = Select.of(series);
    Query query =
        Query.select(value, value.high())
            .every(FILLED_DAY * HOUR, (FILLED_DAY + DAY) * HOUR, HOUR)
            .fill(PEERS);
    double sum = 0;
    try (Rows rows = executor.run(query)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          if (batch.column(batch.column(0).isFilled(row) ? 1 : 0).isNull(row)) {
            throw new IllegalStateException("No estimate or no band for " + series.path());
          }
          sum += batch.column(0).getDouble(row);
        }
      }
    }
    return sum;
  }
}
