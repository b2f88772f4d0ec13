package io.infill.benchmark.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlantTest {
  private static final Plant SMALL = Plant.STANDARD.scaled(0.05);

  @Test
  void theStandardPlantHasTheStatedShape() {
    Dataset plant = Plant.STANDARD.generate();

    assertThat(plant.series()).isEqualTo(100);
    assertThat(plant.rounds()).isEqualTo(200);
    assertThat(plant.end() - plant.start()).isEqualTo(200_000_000);
    assertThat(plant.points()).isBetween(17_900_000L, 18_100_000L);
    assertThat(lateRows(plant) / (20 * 200_000.0)).isCloseTo(0.05, within(0.003));
    assertThat(Entropy.bytesPerPoint(plant)).isCloseTo(0.43, within(0.005));
  }

  @Test
  void valuesWalkInHundredthsAndOutagesTakeWholeBlocks() {
    Dataset plant = SMALL.generate();
    long[] times = plant.times(0);
    double[] values = plant.values(0);

    for (int i = 1; i < times.length; i++) {
      long missed = (times[i] - times[i - 1]) / Plant.SLOT - 1;
      assertThat(missed % 100).isZero();
      assertThat(values[i]).isEqualTo(Math.round(values[i] * 100) / 100.0);
      assertThat(values[i]).isCloseTo(values[i - 1], within(0.0501 * (missed + 1)));
    }
  }

  @Test
  void theJitteredPlantHasNoRoundTimesOrValues() {
    Dataset plant = SMALL.withJitter().generate();
    long[] times = plant.times(0);

    assertThat(times).isSorted().doesNotHaveDuplicates();
    assertThat(Arrays.stream(times).filter(time -> time % Plant.SLOT == 0).count()).isLessThan(50);
    assertThat(Arrays.stream(plant.values(0)).filter(v -> v == Math.round(v * 1e6) / 1e6).count())
        .isLessThan(5);
    assertThat(lateRows(plant) * 5.0 / plant.points()).isBetween(0.04, 0.05);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theBatchesAreSortedAndBringEachPointOnce(boolean jittered) {
    Dataset plant = new Plant(10, 100, jittered).generate();
    Map<Long, Double> arrived = new TreeMap<>();
    for (Rows batch : plant.batches()) {
      assertThat(batch.times()).isSorted();
      for (int i = 0; batch.device() == 3 && i < batch.size(); i++) {
        assertThat(arrived.put(batch.times()[i], batch.values(2)[i])).isNull();
      }
    }

    assertThat(arrived.keySet().stream().mapToLong(t -> t).toArray()).isEqualTo(plant.times(17));
    assertThat(arrived.values().stream().mapToDouble(v -> v).toArray()).isEqualTo(plant.values(17));
  }

  @Test
  void theSeedIsFixed() {
    assertThat(SMALL.generate().values(99)).isEqualTo(SMALL.generate().values(99));
  }

  @Test
  void tenTimesTheRoundsCoverTheSameTime() {
    Dataset plant = SMALL.inTenTimesTheRounds().generate();

    assertThat(plant.rounds()).isEqualTo(100);
    assertThat(plant.end()).isEqualTo(SMALL.generate().end());
  }

  private static long lateRows(Dataset plant) {
    return IntStream.range(0, plant.rounds())
        .mapToLong(
            round ->
                plant.round(round).stream()
                    .flatMapToLong(batch -> Arrays.stream(batch.times()))
                    .filter(time -> time < plant.start() + round * 1_000_000L)
                    .count())
        .sum();
  }
}
