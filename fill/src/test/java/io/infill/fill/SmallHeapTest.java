package io.infill.fill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Runs long and wide queries in a JVM of their own with a heap of 64 MB. */
class SmallHeapTest extends Fixture {
  private static final long WINDOWS = 10_000_000;

  /** A decoded page for each of these would not fit in the heap. */
  private static final int SERIES = 5_000;

  /** Nor would a page for each pair of these. */
  private static final int TESTED = 80;

  private static final int POINTS = 1_024;

  @Test
  void tenMillionFilledWindowsInEitherOrder() throws Exception {
    ramp("s", 0, WINDOWS - 1);
    assertThat(fork("long")).containsExactly("10000000 right", "10000000 right");
  }

  @Test
  void thousandsOfSeriesAtOnce() throws Exception {
    long[] times = LongStream.range(0, POINTS).toArray();
    double[] values = Arrays.stream(times).asDoubleStream().toArray();
    for (int device = 0; device < SERIES / 100; device++) {
      WriteBatch batch = WriteBatch.create();
      WriteBatch.Columns columns = batch.columns("root.g.d" + device, times);
      for (int sensor = 0; sensor < 100; sensor++) {
        columns.add("s" + sensor, values);
      }
      db.write(batch);
    }
    assertThat(fork("wide"))
        .containsExactly(
            SERIES * POINTS + " right", SERIES * 200 + " right", TESTED * POINTS + " right");
  }

  private List<String> fork(String job) throws IOException, InterruptedException {
    db.close();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process process =
        new ProcessBuilder(
                java, "-Xmx64m", "-cp", classes, Child.class.getName(), folder.toString(), job)
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.lines().filter(line -> line.endsWith(" right")).toList();
  }

  /** Prints how many cells of each query hold their own time. */
  static final class Child {
    private Child() {}

    public static void main(String[] arguments) {
      try (Database db = Database.open(Path.of(arguments[0]));
          Snapshot snapshot = db.snapshot()) {
        List<Series> all = snapshot.listSeries(PathPattern.parse("root.**"));
        Query averages =
            Query.select(all.stream().map(series -> Select.of(Aggregate.AVG, series)).toList())
                .fill(Fill.linear());
        if (arguments[1].equals("long")) {
          Query query = averages.windows(Windows.of(0, WINDOWS, 1));
          count(db, query);
          count(db, query.descending());
        } else {
          count(db, Query.select(all.toArray(Series[]::new)).descending());
          count(db, averages.windows(Windows.of(0, 200, 1)));
          List<Series> some = all.subList(0, TESTED);
          Condition complete = Condition.anyOf(some.stream().map(Condition::isNull).toList()).not();
          count(
              db, Query.select(some.toArray(Series[]::new)).where(complete).fill(Fill.previous()));
        }
      }
    }

    private static void count(Database db, Query query) {
      long right = 0;
      try (Rows rows = new FillQueryExecutor(db).run(query)) {
        for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
          for (Cells cells : batch.columns()) {
            for (int row = 0; row < batch.size(); row++) {
              right += Math.abs(cells.getDouble(row) - (double) batch.time(row)) < 1e-6 ? 1 : 0;
            }
          }
        }
      }
      System.out.println(right + " right");
    }
  }
}
