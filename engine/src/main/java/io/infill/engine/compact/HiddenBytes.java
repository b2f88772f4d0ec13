package io.infill.engine.compact;

import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.TombstoneMap;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.format1.ChunkFile;
import io.infill.tsfile.format1.SeriesEntryCursor;
import io.infill.tsfile.format1.SeriesMetadata;
import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.tile.Tile;
import io.infill.tsfile.tile.TileFile;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Weighs what deletions hide of one file. The tile index tells of most tiles that they are wholly
 * hidden or not at all. If the others decide whether a purge pays, a sample of them is read.
 */
final class HiddenBytes {
  /** So many tiles tell a share near one half to within about 0.06. */
  private static final int SAMPLE = 64;

  private enum Hidden {
    NONE,
    PERHAPS_SOME,
    ALL
  }

  private final DataFile file;
  private final IntPredicate inFile;
  private final TombstoneMap deletions;
  private final long appliedDeletion;
  private final PageReader page = new PageReader();
  private final PointBuffer points = new PointBuffer();

  HiddenBytes(DataFile file, IntPredicate inFile, TombstoneMap deletions) {
    this.file = file;
    this.inFile = inFile;
    this.deletions = deletions;
    this.appliedDeletion = file.lineage().appliedDeletion();
  }

  /** Returns about what share of the file's bytes is hidden, with most care near a threshold. */
  double share(double threshold) throws IOException {
    if (file.reader() instanceof ChunkFile chunks) {
      return shareOfChunks(chunks.seriesCursor());
    }
    TileFile reader = (TileFile) file.reader();
    TileIndex index = reader.readTileIndex();
    double all = 0;
    double hidden = 0;
    double inDoubt = 0;
    IntStream.Builder doubtful = IntStream.builder();
    for (int tile = 0; tile < index.count(); tile++) {
      Hidden verdict = judge(index, tile);
      all += index.storedBytes(tile);
      if (verdict == Hidden.ALL) {
        hidden += index.storedBytes(tile);
      } else if (verdict == Hidden.PERHAPS_SOME) {
        inDoubt += index.storedBytes(tile);
        doubtful.add(tile);
      }
    }
    boolean decided = hidden >= threshold * all || hidden + inDoubt < threshold * all;
    hidden += decided ? inDoubt / 2 : sample(reader, index, doubtful.build().toArray());
    return hidden / Math.max(1, all);
  }

  private Hidden judge(TileIndex index, int tile) {
    TileIndex.Bounds bounds = index.bounds(tile);
    FileEntry.Extent extent = file.entry().extent();
    boolean none = true;
    boolean all = true;
    for (int bundle = bounds.firstBundle(); bundle <= bounds.lastBundle(); bundle++) {
      for (int left = bounds.lanes(); left != 0; left &= left - 1) {
        int id = Bundle.id(bundle, Bundle.first(left));
        if (inFile.test(id)) {
          long from = Math.max(extent.minTime(), index.earliest(tile, id));
          Hidden verdict = judge(id, from, Math.min(extent.maxTime(), index.latest(tile, id)));
          none &= verdict == Hidden.NONE;
          all &= verdict == Hidden.ALL;
          if (!none && !all) {
            return Hidden.PERHAPS_SOME;
          }
        }
      }
    }
    return none ? Hidden.NONE : Hidden.ALL;
  }

  /** The ids that another file has taken over count as hidden. */
  private Hidden judge(int id, long from, long to) {
    Tombstones tombstones = deletions.of(id);
    if (!file.spans(id) || tombstones.hidesAll(from, to, appliedDeletion)) {
      return Hidden.ALL;
    }
    return tombstones.firstIn(from, to, appliedDeletion) < 0 ? Hidden.NONE : Hidden.PERHAPS_SOME;
  }

  /**
   * Returns the hidden bytes of some tiles. Each stretch of them goes by a tile at a random byte.
   */
  private double sample(TileFile reader, TileIndex index, int[] tiles) throws IOException {
    SplittableRandom random = new SplittableRandom(file.entry().number());
    int stretches = Math.min(SAMPLE, tiles.length);
    double hidden = 0;
    for (int stretch = 0; stretch < stretches; stretch++) {
      int from = (int) ((long) tiles.length * stretch / stretches);
      int to = (int) (tiles.length * (stretch + 1L) / stretches);
      long bytes = 0;
      int chosen = tiles[from];
      for (int at = from; at < to; at++) {
        int size = index.storedBytes(tiles[at]);
        bytes += size;
        chosen = random.nextDouble() * bytes < size ? tiles[at] : chosen;
      }
      hidden += bytes * shareOfTile(reader.readTile(index, chosen));
    }
    return hidden;
  }

  private double shareOfTile(byte[] tile) {
    double all = 0;
    double hidden = 0;
    for (int at = 0; at < Tile.pageCount(tile); at++) {
      int lanes = 0;
      double times = 0;
      double hiddenTimes = 0;
      for (int lane = 0; lane < Bundle.LANES; lane++) {
        int id = Bundle.id(Tile.bundle(tile, at), lane);
        if (page.open(file.name(), tile, at, id)) {
          double share = shareOfColumn(id);
          lanes++;
          all += page.valueBytes();
          hidden += share * page.valueBytes();
          times += page.timeBytes();
          hiddenTimes += share * page.timeBytes();
        }
      }
      all += times / Math.max(1, lanes);
      hidden += hiddenTimes / Math.max(1, lanes);
    }
    return hidden / Math.max(1, all);
  }

  private double shareOfColumn(int id) {
    Hidden verdict = judge(id, page.firstTime(), page.lastTime());
    if (verdict != Hidden.PERHAPS_SOME) {
      return verdict == Hidden.ALL ? 1 : 0;
    }
    page.decode(points);
    Tombstones tombstones = deletions.of(id);
    double all = 0;
    double hidden = 0;
    for (int i = 0; i < points.count; i++) {
      int size = 1 + (page.type() == ValueType.TEXT ? points.texts[i].length : 0);
      all += size;
      hidden += tombstones.covering(points.times[i], appliedDeletion) < 0 ? 0 : size;
    }
    return hidden / all;
  }

  /** In format 1, a chunk's points are taken to be evenly spread. */
  private double shareOfChunks(SeriesEntryCursor cursor) throws IOException {
    double all = 0;
    double hidden = 0;
    for (SeriesMetadata series = cursor.next(); series != null; series = cursor.next()) {
      Tombstones tombstones = deletions.of(series.id());
      for (int chunk = 0; chunk < series.chunkCount(); chunk++) {
        long from = series.firstTime(chunk);
        long to = series.lastTime(chunk);
        double share =
            tombstones.hiddenLength(from, to, appliedDeletion) / Tombstones.length(from, to);
        all += series.storedBytes(chunk);
        hidden += series.storedBytes(chunk) * (file.spans(series.id()) ? share : 1);
      }
    }
    return hidden / Math.max(1, all);
  }
}
