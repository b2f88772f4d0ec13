package io.infill.benchmark.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.infill.benchmark.data.Dataset;
import io.infill.benchmark.data.Plant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The judge of all the systems is itself judged by a sorted map. */
class PlainArraysTest {
  private static final int SERIES = 7;

  private final Dataset plant = new Plant(5, 100, false).generate();
  private final PlainArrays arrays = new PlainArrays(plant);
  private final TreeMap<Long, Double> points = new TreeMap<>();
  private final long[] instants =
      LongStream.iterate(plant.start() - 1_000, t -> t < plant.end() + 1_000, t -> t + 750)
          .toArray();

  PlainArraysTest() {
    for (int i = 0; i < plant.times(SERIES).length; i++) {
      points.put(plant.times(SERIES)[i], plant.values(SERIES)[i]);
    }
  }

  @Test
  void fillsPoints() throws Exception {
    double[] swept = new double[instants.length];
    arrays.asOf(instants).previous(SERIES, swept);

    for (int i = 0; i < instants.length; i++) {
      Map.Entry<Long, Double> before = points.floorEntry(instants[i]);
      Double previous = before == null ? Double.NaN : before.getValue();
      assertThat(arrays.previous(SERIES, instants[i])).isEqualTo(previous);
      assertThat(swept[i]).isEqualTo(previous);
      assertThat(arrays.linear(SERIES, instants[i]))
          .isCloseTo(line(points, instants[i]), within(1e-12));
    }
  }

  @Test
  void averagesMinutesAndDrawsLinesOnlyBetweenThem() {
    long start = plant.start() - 2 * Reader.MINUTE;
    double[] actual = new double[90];
    arrays.windows(SERIES, start, actual);

    TreeMap<Long, Double> averages = new TreeMap<>();
    for (long minute = 0; minute < actual.length; minute++) {
      long label = minute;
      long from = start + minute * Reader.MINUTE;
      points.subMap(from, from + Reader.MINUTE).values().stream()
          .mapToDouble(value -> value)
          .average()
          .ifPresent(average -> averages.put(label, average));
    }
    assertThat((long) averages.size()).isLessThan(averages.lastKey() - averages.firstKey() + 1);
    for (int minute = 0; minute < actual.length; minute++) {
      assertThat(actual[minute]).isCloseTo(line(averages, minute), within(1e-12));
    }
  }

  private static double line(NavigableMap<Long, Double> known, long at) {
    Long before = known.floorKey(at);
    Long after = known.ceilingKey(at);
    if (before == null || after == null) {
      return Double.NaN;
    }
    double share = before.equals(after) ? 0 : (double) (at - before) / (after - before);
    return known.get(before) * (1 - share) + known.get(after) * share;
  }
}
