package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Pins what files cost, in bytes stored and bytes read. */
class SizeTest {
  private final Random random = new Random(1);

  @Test
  void aSlowWalkTakesWellUnderAByteAPoint() throws IOException {
    assertThat(bytesPerPoint(plant(5, 100_000))).isLessThan(0.64);
    assertThat(bytesPerPoint(plant(100, 1000))).isLessThan(0.68);
  }

  @Test
  void outliersAndNoiseSpoilLittle() throws IOException {
    Series series = plant(1, 100_000).get(0);
    for (int i = 0; i + 300 < series.size(); i += 1000) {
      series.values[i] = Double.doubleToRawLongBits(Double.NaN);
      series.values[i + 100] += 1;
      series.values[i + 300] = Double.doubleToRawLongBits(1e9);
    }
    assertThat(bytesPerPoint(List.of(series))).isLessThan(1.1);
  }

  @Test
  void theDecimalPlacesOfOneSeriesDoNotStickToTheNext() throws IOException {
    Series fine = new Series(0, ValueType.DOUBLE, new long[] {1});
    fine.values[0] = Double.doubleToRawLongBits(0.12345678);
    assertThat(bytesPerPoint(List.of(fine, Series.plant(random, 1, 1, 50_000)))).isLessThan(0.65);
  }

  @Test
  void aSteadyCounterTakesAlmostNothing() throws IOException {
    Series counter = new Series(0, ValueType.INT64, LongStream.range(0, 100_000).toArray());
    System.arraycopy(counter.times, 0, counter.values, 0, counter.size());
    assertThat(bytesPerPoint(List.of(counter))).isLessThan(0.12);
  }

  @Test
  void aFleetSharesItsTimesAndItsFraming() throws IOException {
    assertThat(bytesPerPoint(fleet(100, 200))).isLessThan(0.8);
    assertThat(bytesPerPoint(fleet(1000, 40))).isLessThan(0.9);
    assertThat(bytesPerPoint(fleet(1000, 8))).isLessThan(1.8);
    assertThat(bytesPerPoint(fleet(2, 20_000))).isLessThan(0.8);
  }

  @Test
  void sensorsWithTimesOfTheirOwnPayForNoOthers() throws IOException {
    List<Series> apart =
        IntStream.range(0, 10).mapToObj(id -> Series.plant(random, id, id, 20_000)).toList();
    for (Series series : apart) {
      Arrays.setAll(series.times, i -> series.times[i] + 7L * series.id);
    }
    assertThat(bytesPerPoint(apart)).isLessThan(0.75);
  }

  @Test
  void aFleetHasSmallIndexesAndSmallTiles() throws IOException {
    TileFile file = MemoryFile.of(fleet(10_000, 10), 1024, false).open();
    assertThat(file.readTimeIndex().weight()).isLessThan(60_000);
    TileIndex tiles = file.readTileIndex();
    assertThat(tiles.weight()).isLessThan(20_000);
    assertThat(IntStream.range(0, tiles.count()).map(tiles::storedBytes))
        .allMatch(bytes -> bytes < 4200);
  }

  private List<Series> fleet(int devices, int ticks) {
    return IntStream.range(0, devices)
        .mapToObj(device -> Series.device(random, device, 10, ticks))
        .flatMap(List::stream)
        .toList();
  }

  private List<Series> plant(int series, int slots) {
    return IntStream.range(0, series)
        .mapToObj(id -> Series.plant(random, Bundle.id(id / 5, id % 5), id / 5, slots))
        .toList();
  }

  private static double bytesPerPoint(List<Series> all) throws IOException {
    MemoryFile file = MemoryFile.of(all, 1024, false);
    return file.length() / (double) TsFiles.open(file).pointCount();
  }
}
