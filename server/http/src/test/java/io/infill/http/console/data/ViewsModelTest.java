package io.infill.http.console.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.silence.Silences;
import io.infill.fill.silence.TickRange;
import io.infill.sql.SqlExecutor;
import io.infill.sql.client.Task;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the chart against plain loops over the points that were written. */
class ViewsModelTest {
  private static final long STEP = 1_000;

  @TempDir Path folder;
  private Database database;
  private ViewReader reader;

  @BeforeEach
  void open() {
    database = Database.open(folder);
  }

  @AfterEach
  void close() {
    if (reader != null) {
      reader.snapshot().close();
    }
    database.close();
  }

  private static double value(long time) {
    return (double) (time * 7_919 % 10_007);
  }

  private Series write(String name, long[] times) {
    WriteBatch batch = WriteBatch.create();
    batch
        .columns("root.a." + name, times)
        .add("v", Arrays.stream(times).mapToDouble(ViewsModelTest::value).toArray());
    database.write(batch);
    if (times.length % 2 == 0) {
      database.flush();
    }
    if (reader != null) {
      reader.task().close();
    }
    Task task = new Task(new SqlExecutor(database).newSession(), "a view");
    reader = new ViewReader(task, task.snapshot(), new Clock(database.precision()));
    return database.series("root.a." + name + ".v");
  }

  private Silences silences() {
    return reader.silences(OptionalLong.empty());
  }

  /** Readings on a beat, some lost singly and some in outages. */
  private static long[] lossy(Random random, int steps, double loss) {
    BitSet lost = new BitSet();
    for (int outage = random.nextInt(4); outage > 0; outage--) {
      int from = random.nextInt(steps);
      lost.set(from, from + 1 + random.nextInt(steps / 8));
    }
    return IntStream.range(0, steps)
        .filter(step -> !lost.get(step) && random.nextDouble() >= loss)
        .mapToLong(step -> step * STEP)
        .toArray();
  }

  @Test
  void aChartKeepsEveryPixelsExtremesAndEveryGapWiderThanOne() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      long[] times = lossy(random, seed % 2 == 0 ? 300 : 20_000, 0.05);
      Series series = write("d" + seed, times);
      long from = random.nextLong(times[times.length - 1] / 2);
      TickRange span =
          new TickRange(from, from + 1 + random.nextLong(times[times.length - 1] - from));
      int pixels = 100 + random.nextInt(300);

      Trace trace = Trace.of(reader, series, span, pixels, silences().cadence(series));

      long[] inside =
          Arrays.stream(times).filter(time -> time >= span.from() && time < span.to()).toArray();
      assertThat(trace.count()).isEqualTo(inside.length);
      assertThat(trace.buckets()).hasSizeLessThanOrEqualTo(pixels + 2);
      for (Bucket bucket : trace.inside().toList()) {
        double[] values =
            Arrays.stream(
                    inside,
                    Arrays.binarySearch(inside, bucket.firstTime()),
                    Arrays.binarySearch(inside, bucket.lastTime()) + 1)
                .mapToDouble(ViewsModelTest::value)
                .sorted()
                .toArray();
        assertThat(List.of(bucket.least(), bucket.greatest()))
            .containsExactly(values[0], values[values.length - 1]);
        assertThat(bucket.lastTime() - bucket.firstTime()).isLessThan(trace.width());
      }
      long least = Math.max(STEP, trace.isRaw() ? 0 : trace.width());
      List<TickRange> gaps =
          IntStream.range(1, times.length)
              .mapToObj(i -> new TickRange(times[i - 1], times[i]))
              .filter(
                  gap -> gap.length() > least && gap.to() >= span.from() && gap.from() < span.to())
              .toList();
      assertThat(trace.gaps().stream().map(Trace.Gap::span))
          .as("seed %d", seed)
          .containsExactlyElementsOf(gaps);
      assertThat(trace.gaps().stream().mapToInt(gap -> gap.times().length).sum())
          .isLessThanOrEqualTo(pixels + 4);
    }
  }
}
