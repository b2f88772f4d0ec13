package io.infill.http.console.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.sql.SqlExecutor;
import io.infill.sql.client.Task;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the map and the chart against plain loops over the points that were written. */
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
    return new Silences(reader, OptionalLong.empty());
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
  void eachCellLacksTheReadingsThatWereLost() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      int steps = List.of(200, 3_000, 9_000).get(seed % 3);
      long[] times = lossy(random, steps, 0.15 * random.nextDouble());
      Series series = write("d" + seed, times);
      long width = 1L + random.nextInt(steps / 10);
      long from = (random.nextInt(steps) - steps / 4) * STEP;

      Coverage found =
          silences().of(List.of(series), new TickRange(from, from + 20 * width * STEP), 20);

      for (int cell = 0; cell < 20; cell++) {
        long start = from + cell * width * STEP;
        long[] due =
            LongStream.range(0, width)
                .map(i -> start + i * STEP)
                .filter(time -> time >= times[0])
                .toArray();
        long lost = Arrays.stream(due).filter(time -> Arrays.binarySearch(times, time) < 0).count();
        assertThat((double) found.thousandths(cell))
            .as("seed %d, cell %d", seed, cell)
            .isCloseTo(
                due.length == 0 ? -1 : 1000.0 * (double) lost / due.length,
                within(lost == 0 ? 0.0 : 1.0));
      }
      assertThat(found.isRough()).isFalse();
    }
  }

  @Test
  void countsStandInForGapsThatAreTooMany() {
    long[] times = lossy(new Random(1), 60_000, 0.2);
    TickRange span = new TickRange(times[0], times[times.length - 1] + STEP);

    Series series = write("d", times);

    Coverage found = silences().of(List.of(series), span, 50);

    assertThat(found.isRough()).isTrue();
    assertThat(found.share())
        .isCloseTo(1 - (double) (times.length * STEP) / (double) span.length(), within(1e-6));
  }

  @Test
  void jitterAndChanceAndANewRateAreNoGaps() {
    Random random = new Random(2);
    long[] jittered = LongStream.range(0, 5_000).map(i -> i * STEP + random.nextInt(300)).toArray();
    long[] faster =
        LongStream.range(0, 5_000)
            .map(i -> i < 2_000 ? i * STEP : 1_800 * STEP + i * 100)
            .toArray();
    long[] chance =
        LongStream.range(0, 5_000).map(i -> 1 + (long) (STEP * random.nextExponential())).toArray();
    Arrays.parallelPrefix(chance, Long::sum);

    assertThat(shareOf("jittered", jittered)).isZero();
    assertThat(shareOf("faster", faster)).isZero();
    assertThat(shareOf("chance", chance)).isLessThan(0.03);
    assertThat(Cadence.of(chance, 0, 65).orElseThrow().isRegular()).isFalse();
  }

  private double shareOf(String name, long[] times) {
    List<Series> series = List.of(write(name, times));
    return silences().of(series, reader.extent(series).orElseThrow(), 10).share();
  }

  @Test
  void theFutureIsNotMissingButASilenceUpToNowIs() {
    long hour = 3_600_000;
    long now = database.now();
    Series live = write("live", LongStream.range(-50, 1).map(i -> now + i * hour).toArray());
    Series dead = write("dead", LongStream.range(-50, -25).map(i -> now + i * hour).toArray());
    TickRange span = new TickRange(now - 50 * hour, now + 50 * hour);

    Coverage ofLive = silences().of(List.of(live), span, 4);
    Coverage ofDead = silences().of(List.of(dead), span, 4);

    assertThat(ofLive.share()).isZero();
    assertThat(ofLive.isSilent()).isFalse();
    assertThat(ofDead.isSilent()).isTrue();
    assertThat(List.of(ofDead.thousandths(0), ofDead.thousandths(1), ofDead.thousandths(3)))
        .containsExactly(0, 1000, -1);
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

      Trace trace = Trace.of(reader, series, span, pixels, silences().cadence(series, span));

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
