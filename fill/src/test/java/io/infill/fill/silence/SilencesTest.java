package io.infill.fill.silence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.run.Context;
import io.infill.fill.run.Runner;
import io.infill.fill.time.Cadence;
import io.infill.fill.time.StepLearner;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds what series are found to lack against plain loops over the points that were written. */
class SilencesTest {
  private static final long STEP = 1_000;

  @TempDir Path folder;
  private Database database;

  @BeforeEach
  void open() {
    database = Database.open(folder);
  }

  @AfterEach
  void close() {
    database.close();
  }

  private Series write(String name, long[] times) {
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.a." + name, times).add("v", new double[times.length]);
    database.write(batch);
    if (times.length % 2 == 0) {
      database.flush();
    }
    return database.series("root.a." + name + ".v");
  }

  private SeriesTimes times() {
    TickRange all = new TickRange(Long.MIN_VALUE / 2, Long.MAX_VALUE / 2);
    return new SeriesTimes(new FillQueryExecutor(database)::run, all, database.now());
  }

  private Silences silences() {
    return silences(Optional.empty());
  }

  private Silences silences(Optional<Cadence> given) {
    Context context = new Context(Runner.unlimited(database), ZoneOffset.UTC, null);
    return new Silences(times(), series -> Pulse.of(context, series), given);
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
  }

  private double shareOf(String name, long[] times) {
    List<Series> series = List.of(write(name, times));
    return silences().of(series, new TickRange(times[0], times[times.length - 1] + 1), 10).share();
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
  void aGivenStepComesBeforeTheLearnedOne() {
    Series series = write("d", LongStream.range(0, 100).map(i -> 4 * i * STEP).toArray());
    TickRange span = new TickRange(0, 400 * STEP);
    Silences told = silences(Optional.of(Cadence.every(STEP)));

    assertThat(silences().cadence(series)).contains(Cadence.every(4 * STEP));
    assertThat(told.of(List.of(series), span, 1).share()).isCloseTo(0.75, within(1e-9));
  }

  @Test
  void theStoredEndsTeachWhatAllPointsDoAndTheStoredGapsAreThoseOfTheRule() {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      long[] times =
          Arrays.stream(lossy(random, List.of(50, 300, 4_000).get(seed % 3), 0.1))
              .map(time -> time + random.nextInt(400))
              .toArray();
      Series series = write("d" + seed, times);
      TickRange span = new TickRange(times[0], times[times.length - 1] + 1);
      StepLearner learner = new StepLearner();
      Arrays.stream(times).forEach(learner::add);

      Cadence cadence = silences().cadence(series).orElseThrow();

      assertThat(learner.cadence()).as("seed %d", seed).contains(cadence);
      assertThat(times().gaps(series, span, cadence, times.length))
          .containsExactlyElementsOf(
              IntStream.range(1, times.length)
                  .filter(i -> 2 * (times[i] - times[i - 1]) > 3 * cadence.step())
                  .mapToObj(i -> new TickRange(times[i - 1], times[i]))
                  .toList());
    }
  }
}
