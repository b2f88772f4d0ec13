package io.infill.benchmark.infill;

import io.infill.benchmark.store.Folders;
import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import io.infill.table.TableBatch;
import io.infill.table.TableHandle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Builds and writes batches of 1,000 rows of 10 doubles, with the default settings, and counts
 * points a microsecond. Rows are one of each device; columns are all of one device.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(TableWriteSuite.ROWS * TableWriteSuite.FIELDS)
@Fork(value = 2, jvmArgs = "-Xmx1g")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 6, time = 1)
public class TableWriteSuite {
  static final int ROWS = 1_000;
  static final int FIELDS = 10;
  private static final int DEVICES_WITH_COLUMNS = 10;

  private final String[] fields = names("s", FIELDS);
  private final String[] tags = names("d", ROWS);
  private final String[] paths = names("root.fleet.d", ROWS);
  private final double[][] walks = new double[FIELDS][ROWS];
  private final long[] times = new long[ROWS];
  private final Path folder;
  private final Database database;
  private final TableHandle table;
  private int round;

  public TableWriteSuite() {
    Random random = new Random(1);
    for (double[] walk : walks) {
      for (int row = 0, level = 0; row < ROWS; row++) {
        level += random.nextInt(21) - 10;
        walk[row] = level / 100.0;
      }
    }
    try {
      folder = Files.createTempDirectory("infill-table-writes");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    database = Database.open(folder);
    table = TableHandle.of(database, "fleet");
  }

  private static String[] names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toArray(String[]::new);
  }

  @TearDown
  public void close() throws IOException {
    database.close();
    Folders.delete(folder);
  }

  @Benchmark
  public void rowsOnPaths() {
    WriteBatch batch = WriteBatch.create();
    round++;
    for (int device = 0; device < ROWS; device++) {
      WriteBatch.Row row = batch.row(paths[device], round * 1_000L);
      for (int field = 0; field < FIELDS; field++) {
        row.add(fields[field], walks[field][(device + round) % ROWS]);
      }
    }
    database.write(batch);
  }

  @Benchmark
  public void rowsOfATable() {
    TableBatch batch = table.newBatch();
    round++;
    for (int device = 0; device < ROWS; device++) {
      TableBatch.Row row = batch.row(round * 1_000L).tag("device", tags[device]);
      for (int field = 0; field < FIELDS; field++) {
        row.field(fields[field], walks[field][(device + round) % ROWS]);
      }
    }
    table.write(batch);
  }

  @Benchmark
  public void columnsOnPaths() {
    WriteBatch batch = WriteBatch.create();
    WriteBatch.Columns columns = batch.columns(paths[nextDevice()], times);
    for (int field = 0; field < FIELDS; field++) {
      columns.add(fields[field], walks[field]);
    }
    database.write(batch);
  }

  @Benchmark
  public void columnsOfATable() {
    TableBatch batch = table.newBatch();
    String device = tags[nextDevice()];
    TableBatch.Columns columns = batch.columns(times).tag("device", device);
    for (int field = 0; field < FIELDS; field++) {
      columns.field(fields[field], walks[field]);
    }
    table.write(batch);
  }

  /** Also sets the times to that device's next. */
  private int nextDevice() {
    long first = (long) ROWS * (round / DEVICES_WITH_COLUMNS);
    Arrays.setAll(times, row -> (first + row) * 1_000);
    return round++ % DEVICES_WITH_COLUMNS;
  }
}
