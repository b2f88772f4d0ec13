package io.infill.fill.silence;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.fill.time.Cadence;
import io.infill.fill.time.StepLearner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The model is a sensor that we make: it knows its beat, and which readings it lost. */
class StepLearnerTest {
  private static Optional<Cadence> learn(long... times) {
    StepLearner learner = new StepLearner();
    Arrays.stream(times).forEach(learner::add);
    return learner.cadence();
  }

  private static int[] gaps(Cadence cadence, long[] times) {
    return IntStream.range(1, times.length)
        .filter(i -> cadence.isGap(times[i - 1], times[i]))
        .toArray();
  }

  @Test
  void thereIsAGapJustWhereAReadingWasLost() {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      long step = 100 + random.nextLong(1L << random.nextInt(40));
      long jitter = 1 + random.nextLong(step / 10);
      long origin = random.nextLong() / 2;
      double loss = 0.4 * random.nextDouble();
      long[] beats =
          LongStream.range(0, 60 + random.nextInt(2_000))
              .filter(beat -> random.nextDouble() >= loss)
              .toArray();
      long[] times =
          Arrays.stream(beats)
              .map(beat -> origin + beat * step + random.nextLong(jitter))
              .toArray();

      Cadence cadence = learn(times).orElseThrow();

      assertThat(cadence.step()).as("seed %d", seed).isBetween(step - jitter, step + jitter);
      assertThat(gaps(cadence, times))
          .isEqualTo(
              IntStream.range(1, beats.length).filter(i -> beats[i] > beats[i - 1] + 1).toArray());
    }
  }

  @Test
  void orderAndRepeatsChangeNothing() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      long[] times =
          random.longs(random.nextInt(1_500), 0, 1_000_000).sorted().distinct().toArray();
      List<Long> mixed = new ArrayList<>();
      for (long time : times) {
        mixed.addAll(Collections.nCopies(1 + random.nextInt(3), time));
      }
      Collections.shuffle(mixed, random);

      assertThat(learn(mixed.stream().mapToLong(Long::longValue).toArray()))
          .as("seed %d", seed)
          .isEqualTo(learn(times));
    }
  }

  @Test
  void theSlowerEndCounts() {
    long[] slowing = LongStream.range(0, 900).map(i -> i < 800 ? i : 10 * i - 7_200).toArray();
    assertThat(learn(slowing)).contains(Cadence.every(10));
    assertThat(learn(Arrays.stream(slowing).map(time -> -time).toArray()))
        .contains(Cadence.every(10));
  }

  @Test
  void pointsThatComeAtRandomSeldomLeaveAGap() {
    long[] times = new Random(1).longs(20_000, 0, 1L << 40).sorted().toArray();

    Cadence cadence = learn(times).orElseThrow();

    assertThat(cadence.isRegular()).isFalse();
    assertThat(cadence.spacing()).isBetween((1L << 40) / 40_000, (1L << 40) / 20_000);
    assertThat(gaps(cadence, times)).hasSizeLessThan(100);
  }

  @Test
  void aGapIsMoreThanOneAndAHalfStepsHoweverLong() {
    long least = Long.MIN_VALUE;
    assertThat(Cadence.every(10).isGap(0, 15)).isFalse();
    assertThat(Cadence.every(10).isGap(0, 16)).isTrue();
    assertThat(Cadence.every(10).isGap(16, 0)).isFalse();
    assertThat(Cadence.every(1).isGap(0, 2)).isTrue();
    assertThat(Cadence.every(10).isGap(least, Long.MAX_VALUE)).isTrue();
    assertThat(Cadence.every(Long.MAX_VALUE).isGap(0, Long.MAX_VALUE)).isFalse();
    assertThat(learn(least, least + 5, least + 10, least + 15, Long.MAX_VALUE))
        .contains(Cadence.every(5));
    assertThat(learn(1, 2, 2)).isEmpty();
  }
}
