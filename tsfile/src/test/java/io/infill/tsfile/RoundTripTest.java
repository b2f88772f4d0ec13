package io.infill.tsfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.infill.tsfile.encoding.ValueColumn;
import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.tile.Tile;
import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.PointStream;
import io.infill.tsfile.value.ValueType;
import io.infill.tsfile.write.PageCutter;
import io.infill.tsfile.write.TsFileWriter;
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
  void randomFilesMatchTheModel(ValueType type) {
    for (int seed = 0; seed < SEEDS; seed++) {
      try {
        Random random = new Random(seed * 1_000_003L + type.name().hashCode());
        List<Series> model = new ArrayList<>();
        for (int i = 0, id = -1; i < 6; i++) {
          id += 1 + random.nextInt(5);
          Series fresh =
              Series.random(random, id, type, 1 + random.nextInt(1 << random.nextInt(12)));
          boolean sibling = i > 0 && random.nextBoolean();
          ValueType other = ValueColumn.TYPES.get(random.nextInt(ValueColumn.TYPES.size()));
          Series series = sibling ? model.get(model.size() - 1).sibling(random, id, other) : fresh;
          if (series.size() > 0) {
            model.add(series);
          }
        }
        check(writeInPieces(model, random), model);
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
    check(MemoryFile.of(model, 65_536, false).open(), model);
  }

  @Test
  void theLongestTextAndTheGreatestIdWork() throws IOException {
    Series series = new Series(Integer.MAX_VALUE, ValueType.TEXT, new long[] {1, 2, 3});
    series.texts[0] = new byte[60_000];
    series.texts[1] = new byte[TsFileWriter.MAX_TEXT_BYTES];
    series.texts[2] = new byte[0];
    new Random(1).nextBytes(series.texts[1]);
    check(MemoryFile.of(List.of(series), 1024, false).open(), List.of(series));
  }

  @Test
  void devicesSpreadOverManyTilesAreFound() throws IOException {
    Random random = new Random(5);
    List<Series> model =
        IntStream.range(0, 400)
            .mapToObj(i -> Series.device(random, 2 * i, 1 + i % 16, i % 50 == 0 ? 3000 : 12))
            .flatMap(List::stream)
            .toList();
    TileFile file = MemoryFile.of(model, 1024, true).open();
    check(file, model);
    Reader reader = new Reader(file);
    assertThat(reader.index.count()).isGreaterThan(20);
    for (int bundle = 1; bundle <= 801; bundle += 2) {
      reader.checkLookup(new Series(Bundle.id(bundle, 0), ValueType.DOUBLE, new long[0]), 0, true);
    }
  }

  /** Hands a series over in pieces of any size. */
  private static final class Pieces implements PointStream {
    private final PointBuffer points;
    private final Random random;
    private int start;
    private int end;

    Pieces(Series series, Random random) {
      this.points = series.points();
      this.random = random;
    }

    @Override
    public boolean nextPoints() {
      start = end;
      end = Math.min(points.count, start + 1 + random.nextInt(2 << random.nextInt(12)));
      return start < end;
    }

    @Override
    public PointBuffer points() {
      return points;
    }

    @Override
    public int start() {
      return start;
    }

    @Override
    public int end() {
      return end;
    }
  }

  private static TileFile writeInPieces(List<Series> model, Random random) throws IOException {
    MemoryFile file = new MemoryFile();
    int pagePoints = PAGE_POINTS[random.nextInt(PAGE_POINTS.length)];
    TsFileWriter writer =
        new TsFileWriter(file, pagePoints, random.nextBoolean(), 100 << random.nextInt(10));
    PageCutter pages = new PageCutter(writer, pagePoints);
    for (int bundle = 0; bundle < 2; bundle++) {
      for (Series series : model) {
        if (Bundle.of(series.id) == bundle) {
          pages.add(series.id, series.type, new Pieces(series, random));
        }
      }
      pages.writeBundle();
    }
    writer.finish();
    assertThat(writer.size()).isEqualTo(file.length());
    return file.open();
  }

  private static void check(TileFile file, List<Series> model) throws IOException {
    file.verify();
    assertEquals(model.size(), file.seriesCount());
    assertEquals(model.stream().mapToLong(Series::size).sum(), file.pointCount());
    Reader reader = new Reader(file);
    for (Series expected : model) {
      reader.checkPages(expected);
      reader.checkLookups(expected);
    }
  }

  private static final class Reader implements TileIndex.Tiles {
    private final TileIndex index;
    private final List<byte[]> tiles = new ArrayList<>();
    private final PageReader page = new PageReader();
    private final PointBuffer points = new PointBuffer();
    private final Neighbours found = new Neighbours();

    Reader(TileFile file) throws IOException {
      index = file.readTileIndex();
      for (int tile = 0; tile < index.count(); tile++) {
        tiles.add(file.readTile(index, tile));
      }
    }

    @Override
    public byte[] tile(int tile) {
      return tiles.get(tile);
    }

    @Override
    public void countPage() {}

    void checkPages(Series expected) {
      boolean text = expected.type == ValueType.TEXT;
      int seen = 0;
      for (int tile = index.firstWith(expected.id, 0);
          tile >= 0;
          tile = index.firstWith(expected.id, tile + 1)) {
        for (int at = 0; at < Tile.pageCount(tile(tile)); at++) {
          if (page.open(MemoryFile.NAME, tile(tile), at, expected.id)) {
            page.decode(points);
            for (int i = 0; i < points.count; i++) {
              checkPoint(
                  expected,
                  seen++,
                  points.times[i],
                  text ? 0 : points.values[i],
                  text ? points.texts[i] : null);
            }
          }
        }
      }
      assertEquals(expected.size(), seen);
    }

    void checkLookups(Series expected) {
      checkLookup(expected, Long.MIN_VALUE, true);
      checkLookup(expected, Long.MAX_VALUE, true);
      for (int i = 0; i < expected.size(); i++) {
        for (int beside = -1; beside <= 1; beside++) {
          checkLookup(expected, expected.times[i] + beside, true);
        }
        checkLookup(
            expected,
            (expected.times[i] >> 1) + (expected.times[Math.max(0, i - 1)] >> 1),
            i % 2 == 0);
      }
    }

    void checkLookup(Series expected, long time, boolean wantNext) {
      int exact = Arrays.binarySearch(expected.times, time);
      int previous = exact >= 0 ? exact : -exact - 2;
      found.previousText = null;
      found.nextText = null;
      index.lookup(this, page, expected.id, expected.type, time, wantNext, found);
      assertEquals(previous >= 0, found.hasPrevious);
      assertEquals(wantNext && exact < 0 && previous + 1 < expected.size(), found.hasNext);
      if (found.hasPrevious) {
        checkPoint(expected, previous, found.previousTime, found.previousValue, found.previousText);
      }
      if (found.hasNext) {
        checkPoint(expected, previous + 1, found.nextTime, found.nextValue, found.nextText);
      }
    }
  }

  private static void checkPoint(Series expected, int index, long time, long value, byte[] text) {
    assertEquals(expected.times[index], time);
    assertEquals(expected.values[index], value);
    assertArrayEquals(expected.texts[index], text);
  }
}
