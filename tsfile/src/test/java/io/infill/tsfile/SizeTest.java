package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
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
  void manyShortSeriesStayCompactAndOpenWithOneSmallRead() throws IOException {
    long[] times = LongStream.range(0, 10).map(i -> 1_700_000_000_000L + i * 1000).toArray();
    long[] walk = plant(1, 2000).get(0).values;
    List<Series> all =
        IntStream.range(0, 100_000)
            .mapToObj(id -> new Series(id, ValueType.DOUBLE, times))
            .toList();
    all.forEach(series -> System.arraycopy(walk, series.id % 1000, series.values, 0, 10));
    MemoryFile file = MemoryFile.of(all, 1024, 16, false);
    assertThat(file.length() / all.size()).isLessThan(90);

    TsFileReader reader = TsFileReader.open(file);
    assertThat(reader.weight()).isLessThan(16_000);
    assertThat(reader.readTimeIndex().entryCount()).isOne();
    file.reads = 0;
    file.bytesRead = 0;
    assertThat(reader.series(76_543).statistics().count()).isEqualTo(10);
    assertThat(file.reads).isOne();
    assertThat(file.bytesRead).isLessThan(4200);
  }

  private List<Series> plant(int series, int slots) {
    return IntStream.range(0, series)
        .mapToObj(id -> Series.plant(random, id, id / 5, slots))
        .toList();
  }

  private static double bytesPerPoint(List<Series> all) throws IOException {
    MemoryFile file = MemoryFile.of(all, 1024, 16, false);
    return file.length() / (double) TsFileReader.open(file).pointCount();
  }
}
