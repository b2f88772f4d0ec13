package io.infill.benchmark.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The fleets are what the manual says they are. */
class FleetTest {
  @Test
  void aTenthOfTheRowsIsLostAndTheRestComeTickByTick() {
    FleetData data = Fleet.of(500, 100).generate();
    int[] rows = arrivals(data);

    assertThat(rows).isSorted().hasSizeBetween(44_500, 45_500);
    assertThat(data.points()).isEqualTo(rows.length * 10L);
    int[] own = Arrays.stream(rows).filter(row -> data.device(row) == 7).toArray();
    var phases =
        Arrays.stream(own).mapToLong(row -> data.time(row) % FleetData.TICK).summaryStatistics();
    assertThat(phases.getMax() - phases.getMin()).isBetween(48L, 63L);
    assertThat(Arrays.stream(rows).mapToDouble(row -> data.value(row, 3)))
        .allMatch(value -> value == Math.round(value * 100) / 100.0);
    assertThat(arrivals(Fleet.of(500, 100).generate())).isEqualTo(rows);
  }

  @Test
  void aMixedFleetHasLateRowsLostValuesAndDevicesThatComeAndGo() {
    FleetData data = Fleet.of(1_000, 100).withMixture().generate();
    int[] rows = arrivals(data);

    assertThat(Arrays.stream(rows).sorted().toArray())
        .isEqualTo(IntStream.range(0, 100_000).filter(data::isSent).toArray());
    long[] newest = new long[data.devices()];
    int late = 0;
    for (int row : rows) {
      late += data.time(row) < newest[data.device(row)] ? 1 : 0;
      newest[data.device(row)] = Math.max(newest[data.device(row)], data.time(row));
    }
    assertThat((double) late / rows.length).isBetween(0.015, 0.025);
    assertThat(
            (double) Arrays.stream(rows).filter(row -> Double.isNaN(data.value(row, 1))).count()
                / rows.length)
        .isBetween(0.04, 0.06);
    for (int tick : new int[] {0, 99}) {
      assertThat(
              IntStream.range(0, 1_000)
                  .filter(device -> data.isSent(data.row(device, tick)))
                  .count())
          .isBetween(680L, 770L);
    }
  }

  private static int[] arrivals(FleetData data) {
    return IntStream.range(0, data.batches())
        .flatMap(batch -> Arrays.stream(data.batch(batch)))
        .toArray();
  }
}
