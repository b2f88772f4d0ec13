package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever is written comes back bit for bit. {@code -Dtsfile.seeds=N} makes a longer run. */
class RoundTripTest {
  private static final int SEEDS = Integer.getInteger("tsfile.seeds", 80);
  private static final int[] PAGE_POINTS = {2, 3, 7, 64, 65, 200, 1024};

  @ParameterizedTest
  @EnumSource(ValueType.class)
  void randomFilesAndTheirCopiesMatchTheModel(ValueType type) {
    for (int seed = 0; seed < SEEDS; seed++) {
      try {
        Random random = new Random(seed * 1_000_003L + type.name().hashCode());
        List<Series> model = new ArrayList<>();
        for (int i = 0, id = -1; i < 4; i++) {
          id += 1 + random.nextInt(3);
          model.add(Series.random(random, id, type, 1 + random.nextInt(1 << random.nextInt(12))));
        }
        TsFileReader original = writeInPieces(model, random);
        check(original, model);
        check(copy(original, random), model);
      } catch (AssertionError | IOException | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(ValueType.class)
  void theLargestPagesWork(ValueType type) throws IOException {
    List<Series> model =
        List.of(Series.random(new Random(type.name().hashCode()), 0, type, 70_000));
    check(TsFileReader.open(MemoryFile.of(model, 65_536, 8, false)), model);
  }

  @Test
  void theLongestTextAndTheGreatestIdWork() throws IOException {
    Series series = new Series(Integer.MAX_VALUE, ValueType.TEXT, new long[] {1, 2, 3});
    series.texts[0] = new byte[60_000];
    series.texts[1] = new byte[TsFileWriter.MAX_TEXT_BYTES];
    series.texts[2] = new byte[0];
    new Random(1).nextBytes(series.texts[1]);
    check(TsFileReader.open(MemoryFile.of(List.of(series), 1024, 8, false)), List.of(series));
  }

  @Test
  void seriesSpreadOverManyBlocksAreFound() throws IOException {
    Random random = new Random(5);
    List<Series> model =
        IntStream.range(0, 1000)
            .mapToObj(i -> Series.random(random, 2 * i + 1, SeriesMetadata.TYPES.get(i % 6), 3))
            .toList();
    TsFileReader reader = TsFileReader.open(MemoryFile.of(model, 1024, 8, true));
    check(reader, model);
    assertThat(reader.blockCount()).isGreaterThan(5);
    for (int id = 0; id <= 2002; id += 2) {
      assertThat(reader.series(id)).isNull();
    }
  }

  private static TsFileWriter randomWriter(MemoryFile file, Random random) throws IOException {
    int pagePoints = PAGE_POINTS[random.nextInt(PAGE_POINTS.length)];
    return new TsFileWriter(file, pagePoints, 1 + random.nextInt(10), random.nextBoolean());
  }

  private static TsFileReader writeInPieces(List<Series> model, Random random) throws IOException {
    MemoryFile file = new MemoryFile();
    TsFileWriter writer = randomWriter(file, random);
    for (Series series : model) {
      writer.startSeries(series.id, series.type);
      for (int from = 0; from < series.size(); ) {
        int to = Math.min(series.size(), from + random.nextInt(2 << random.nextInt(12)));
        series.appendTo(writer, from, to);
        from = to;
      }
    }
    writer.finish();
    assertThat(writer.size()).isEqualTo(file.length());
    return TsFileReader.open(file);
  }

  /** Copies some pages as they are and encodes the others again, as compaction does. */
  private static TsFileReader copy(TsFileReader source, Random random) throws IOException {
    MemoryFile file = new MemoryFile();
    TsFileWriter writer = randomWriter(file, random);
    Points points = new Points();
    SeriesCursor cursor = source.seriesCursor();
    for (SeriesMetadata series = cursor.next(); series != null; series = cursor.next()) {
      writer.startSeries(series.id(), series.type());
      for (int i = 0; i < series.chunkCount(); i++) {
        Chunk chunk = source.chunk(series, i);
        for (int page = 0; page < chunk.pageCount(); page++) {
          if (random.nextBoolean()) {
            writer.appendPage(chunk, page);
          } else {
            chunk.decode(page, points);
            writer.append(points.times, points.values, points.texts, 0, points.count);
          }
        }
      }
    }
    writer.finish();
    return TsFileReader.open(file);
  }

  private static void check(TsFileReader reader, List<Series> model) throws IOException {
    reader.verify();
    assertEquals(model.size(), reader.seriesCount());
    assertEquals(model.stream().mapToLong(Series::size).sum(), reader.pointCount());
    for (Series expected : model) {
      SeriesMetadata series = reader.series(expected.id);
      assertEquals(expected.type, series.type());
      int from = 0;
      for (int i = 0; i < series.chunkCount(); i++) {
        Chunk chunk = reader.chunk(series, i);
        int to = checkPages(chunk, expected, from);
        assertEquals(i, series.floorChunk(expected.times[from]));
        assertEquals(i, series.floorChunk(expected.times[to - 1]));
        assertEquals(expected.times[from], series.firstTime(i));
        assertEquals(expected.times[to - 1], series.lastTime(i));
        assertEquals(expected.values[from], series.firstValue(i));
        assertEquals(expected.values[to - 1], series.lastValue(i));
        checkLookups(chunk, expected, from, to);
        from = to;
      }
      assertEquals(expected.size(), from);
    }
  }

  /** Returns the index in the model after the chunk's last point. */
  private static int checkPages(Chunk chunk, Series expected, int from) {
    Points points = new Points();
    int at = from;
    for (int page = 0; page < chunk.pageCount(); page++) {
      chunk.decode(page, points);
      assertEquals(points.count, chunk.count(page));
      assertEquals(page, chunk.floorPage(chunk.lastTime(page)));
      for (int i = 0; i < points.count; i++, at++) {
        boolean text = expected.type == ValueType.TEXT;
        checkPoint(
            expected,
            at,
            points.times[i],
            text ? 0 : points.values[i],
            text ? points.texts[i] : null);
      }
    }
    return at;
  }

  private static void checkLookups(Chunk chunk, Series expected, int from, int to) {
    Neighbours found = new Neighbours();
    checkLookup(chunk, expected, from, to, Long.MIN_VALUE, true, found);
    checkLookup(chunk, expected, from, to, Long.MAX_VALUE, true, found);
    for (int i = from; i < to; i++) {
      for (long time :
          new long[] {expected.times[i] - 1, expected.times[i], expected.times[i] + 1}) {
        checkLookup(chunk, expected, from, to, time, true, found);
      }
      long between = (expected.times[i] >> 1) + (expected.times[Math.max(0, i - 1)] >> 1);
      checkLookup(chunk, expected, from, to, between, i % 2 == 0, found);
    }
  }

  private static void checkLookup(
      Chunk chunk,
      Series expected,
      int from,
      int to,
      long time,
      boolean wantNext,
      Neighbours found) {
    int exact = Arrays.binarySearch(expected.times, from, to, time);
    int previous = exact >= 0 ? exact : -exact - 2;
    chunk.lookup(time, wantNext, found);
    assertEquals(previous >= from, found.hasPrevious);
    assertEquals(wantNext && exact < 0 && previous + 1 < to, found.hasNext);
    if (found.hasPrevious) {
      checkPoint(expected, previous, found.previousTime, found.previousValue, found.previousText);
    }
    if (found.hasNext) {
      checkPoint(expected, previous + 1, found.nextTime, found.nextValue, found.nextText);
    }
  }

  private static void checkPoint(Series expected, int index, long time, long value, byte[] text) {
    assertEquals(expected.times[index], time);
    assertEquals(expected.values[index], value);
    assertArrayEquals(expected.texts[index], text);
  }
}
