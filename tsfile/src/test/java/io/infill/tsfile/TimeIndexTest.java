package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.file.TsFileReader;
import io.infill.tsfile.io.SortedLongs;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TimeIndexTest {
  @Test
  void runsAreCutAtTheLargestOfTheLargeGaps() throws IOException {
    Series series = bursts(0, 0, 1000, 101_000, 106_000, 106_103);
    assertThat(bounds(open(false, series).readTimeIndex(), 0))
        .containsExactly(0, 99, 1000, 1099, 101_000, 101_099, 106_000, 106_202);
    Series many = bursts(0, LongStream.range(0, 12).map(i -> 1000 * i * i).toArray());
    assertThat(bounds(open(false, many).readTimeIndex(), 0))
        .hasSize(16)
        .startsWith(0, 16_099, 25_000);
  }

  @Test
  void fewLatePointsAreARunEach() throws IOException {
    Series series = new Series(0, ValueType.INT32, new long[] {10, 500, 900, 1200, 1500});
    assertThat(bounds(open(true, series).readTimeIndex(), 0))
        .containsExactly(10, 10, 500, 500, 900, 900, 1200, 1200, 1500, 1500);
    assertThat(bounds(open(false, series).readTimeIndex(), 0)).containsExactly(10, 1500);
  }

  @Test
  void aLargeDatabaseHasAnEntryForEachBand() throws IOException {
    TimeIndex index =
        open(false, bursts(3, 0), bursts(20, 5000), bursts(99_999, 7)).readTimeIndex();
    assertThat(bounds(index, index.find(10))).containsExactly(0, 99, 5000, 5099);
    assertThat(index.entryCount()).isEqualTo(2);
    assertThat(index.from(16).find(10)).isNegative();
    assertThat(bounds(index.from(32), 0)).containsExactly(7, 106);
  }

  @Test
  void onlyConsecutiveIdsWithEqualRunsShareAnEntry() throws IOException {
    Series empty = new Series(2, ValueType.INT32, new long[0]);
    TimeIndex index =
        open(false, bursts(0, 5), bursts(1, 5), empty, bursts(3, 5), bursts(4, 7)).readTimeIndex();
    assertThat(IntStream.rangeClosed(-1, 5).map(index::find))
        .containsExactly(-1, 0, 0, -1, 1, 2, -1);
    assertThat(index.minTime()).isEqualTo(5);
    assertThat(index.maxTime()).isEqualTo(106);
  }

  @Test
  void aFileWithoutPointsHasAnEmptyIndex() throws IOException {
    TsFileReader reader = open(false);
    reader.verify();
    assertThat(reader.readTimeIndex().coarsen(0).entryCount()).isZero();
  }

  @Test
  void coarseningDropsTheSmallestGapFirst() throws IOException {
    TimeIndex index = open(false, bursts(0, 0, 5000, 6000)).readTimeIndex();
    assertThat(index.coarsen(index.weight())).isSameAs(index);
    assertThat(bounds(index.coarsen(index.weight() - 1), 0)).containsExactly(0, 99, 5000, 6099);
  }

  @Test
  void aCoarseIndexFitsAndCoversEveryPoint() throws IOException {
    Random random = new Random(3);
    List<Series> all = new ArrayList<>();
    for (int id = 0; id < 60; id += 1 + random.nextInt(2)) {
      all.add(Series.random(random, id, ValueType.INT32, 1 + random.nextInt(20)));
    }
    TimeIndex exact = TsFiles.open(MemoryFile.of(all, 4, true)).readTimeIndex();
    int leastWeight = exact.coarsen(0).weight();
    assertThat(bounds(exact.coarsen(0), 0)).containsExactly(exact.minTime(), exact.maxTime());
    for (int weight = 0; weight < exact.weight(); weight += 13) {
      TimeIndex coarse = exact.coarsen(weight);
      assertThat(coarse.weight()).isLessThanOrEqualTo(Math.max(weight, leastWeight));
      for (Series series : all) {
        long[] bounds = bounds(coarse, coarse.find(series.id));
        for (long time : series.times) {
          int at = SortedLongs.floor(bounds, 0, bounds.length, time);
          assertTrue(at % 2 == 0 || bounds[at] == time);
        }
      }
    }
  }

  /** A hundred consecutive times from each start. */
  private static Series bursts(int id, long... starts) {
    long[] times = Arrays.stream(starts).flatMap(at -> LongStream.range(at, at + 100)).toArray();
    return new Series(id, ValueType.INT32, times);
  }

  private static TsFileReader open(boolean late, Series... series) throws IOException {
    return TsFiles.open(MemoryFile.of(List.of(series), 1024, late));
  }

  private static long[] bounds(TimeIndex index, int entry) {
    return IntStream.range(0, index.runCount(entry))
        .boxed()
        .flatMapToLong(run -> LongStream.of(index.runStart(entry, run), index.runEnd(entry, run)))
        .toArray();
  }
}
