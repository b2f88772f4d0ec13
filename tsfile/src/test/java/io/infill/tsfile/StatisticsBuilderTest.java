package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.tile.Tile;
import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.StatisticsBuilder;
import io.infill.tsfile.value.ValueBits;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatisticsBuilderTest {
  @ParameterizedTest
  @EnumSource(names = "TEXT", mode = EnumSource.Mode.EXCLUDE)
  void storedStatisticsMatchTheModelWhereverPagesEnd(ValueType type) throws IOException {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed * 7919L);
      Series series = Series.random(random, 0, type, 1 + random.nextInt(300));
      MemoryFile file = MemoryFile.of(List.of(series), 2 + random.nextInt(100), false);
      Statistics found = stored(file.open());

      Comparator<Long> order = (a, b) -> ValueBits.compare(type, a, b);
      List<Long> numbers =
          Arrays.stream(series.values)
              .filter(bits -> !ValueBits.isNaN(type, bits))
              .boxed()
              .toList();
      assertThat(found.count()).isEqualTo(series.size());
      assertThat(found.min()).isEqualTo(numbers.stream().min(order).orElse(series.values[0]));
      assertThat(found.max()).isEqualTo(numbers.stream().max(order).orElse(series.values[0]));
      assertThat(found.longestGap())
          .isEqualTo(
              IntStream.range(1, series.size())
                  .mapToObj(i -> series.times[i] - series.times[i - 1])
                  .max(Long::compareUnsigned)
                  .orElse(0L));
      checkSum(series, found.sum(), found.sumError());

      StatisticsBuilder quick = StatisticsBuilder.withoutExtremes(type);
      quick.add(series.times, series.values, 0, series.size());
      checkSum(series, quick.sum(), quick.sumError());
      assertThatIllegalStateException().isThrownBy(quick::min);
    }
  }

  private static void checkSum(Series series, double leading, double error) {
    BigDecimal exact = BigDecimal.ZERO;
    double magnitude = 0;
    for (long bits : series.values) {
      double value = ValueBits.toDouble(series.type, bits);
      magnitude += Math.abs(value);
      if (Double.isFinite(value)) {
        exact =
            exact.add(
                ValueBits.isFloating(series.type) ? new BigDecimal(value) : new BigDecimal(bits));
      }
    }
    if (Double.isNaN(magnitude)) {
      assertThat(leading).isNaN();
    } else if (Double.isFinite(magnitude)) {
      BigDecimal sum = new BigDecimal(leading).add(new BigDecimal(error));
      assertThat(sum.subtract(exact).abs().doubleValue()).isLessThanOrEqualTo(magnitude * 0x1p-96);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, -0.001, 1e300, 1e-300, Double.MIN_NORMAL, Double.MIN_VALUE, 0})
  void sumsValuesOfOneExponentExactly(double sample) {
    Random random = new Random(1);
    long fraction = (1L << 52) - 1;
    long head = Double.doubleToRawLongBits(sample) & ~fraction;
    for (int count : new int[] {1, 3, 60, 1023, 1024, 1025, 5000}) {
      long[] any = random.longs(count).map(bits -> head | (bits & fraction)).toArray();
      long[] largest = LongStream.generate(() -> head | fraction).limit(count).toArray();
      long[] withStranger = any.clone();
      withStranger[count / 2] ^= Long.MIN_VALUE;
      for (long[] values : List.of(any, largest, withStranger)) {
        StatisticsBuilder tally = StatisticsBuilder.withoutExtremes(ValueType.DOUBLE);
        tally.add(LongStream.range(0, count).toArray(), values, 0, count);
        BigDecimal exact =
            Arrays.stream(values)
                .mapToObj(bits -> new BigDecimal(Double.longBitsToDouble(bits)))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        assertThat(new BigDecimal(tally.sum()).add(new BigDecimal(tally.sumError())))
            .isEqualByComparingTo(exact);
      }
    }
  }

  /** Merges the statistics of every page; one too short to have any is decoded. */
  private static Statistics stored(TileFile file) throws IOException {
    TileIndex index = file.readTileIndex();
    PageReader page = new PageReader();
    PointBuffer points = new PointBuffer();
    StatisticsBuilder tally = null;
    for (int tile = 0; tile < index.count(); tile++) {
      byte[] bytes = file.readTile(index, tile);
      for (int at = 0;
          at < Tile.pageCount(bytes) && page.open(MemoryFile.NAME, bytes, at, 0);
          at++) {
        tally = tally == null ? new StatisticsBuilder(page.type()) : tally;
        if (page.statistics() == null) {
          page.decode(points);
          tally.add(points.times, points.values, 0, points.count);
        } else {
          tally.add(page.statistics());
        }
      }
    }
    return tally.toStatistics();
  }

  @Test
  void verifierTakesAnySplitOfTheRightSumAndNoOtherSum() {
    assertThat(summing(30, 0).agreesWith(summing(29.5, 0.5), ValueType.INT64)).isTrue();
    assertThat(summing(30, 0).agreesWith(summing(30, 1e-15), ValueType.INT64)).isFalse();
    assertThat(summing(30, 0).agreesWith(summing(Double.NaN, 0), ValueType.INT64)).isFalse();
  }

  private static Statistics summing(double sum, double error) {
    return new Statistics(2, 0, 1, 10, 20, 10, 20, sum, error, 1);
  }

  @Test
  void minAndMaxSkipNaNAndOrderTheZeros() {
    long[] values =
        Arrays.stream(new double[] {Double.NaN, 0.0, -0.0, 0.0})
            .mapToLong(Double::doubleToRawLongBits)
            .toArray();
    for (int from = 0; from < 2; from++) {
      StatisticsBuilder tally = new StatisticsBuilder(ValueType.DOUBLE);
      tally.add(new long[] {1, 2, 3, 4}, values, from, 4);
      assertThat(tally.min()).isEqualTo(values[2]);
      assertThat(tally.max()).isEqualTo(values[1]);
    }
  }
}
