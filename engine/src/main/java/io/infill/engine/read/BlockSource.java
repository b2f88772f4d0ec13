package io.infill.engine.read;

import io.infill.engine.store.DataFile;
import io.infill.tsfile.format1.SeriesChunk;
import org.jspecify.annotations.Nullable;

/**
 * Where cursors get the blocks of data files: through the cache for queries, straight from the file
 * for compaction and repair. Null stands for a block that is not there, or that a repair passes.
 */
interface BlockSource {
  @Nullable TiledFile tiles(DataFile file, int id);

  byte @Nullable [] tile(TiledFile file, int tile, int id);

  @Nullable ChunkedSeries series(DataFile file, int id);

  @Nullable SeriesChunk chunk(ChunkedSeries series, int chunk);

  default void countPage() {}

  /** Returns a cursor over a series in a file of either format; null if it has no point of it. */
  default @Nullable SourceCursor cursor(DataFile file, int id, Buffers buffers) {
    if (file.isFormat1()) {
      ChunkedSeries series = series(file, id);
      return series == null ? null : new ChunkCursor(series.of(buffers.type()), this, buffers);
    }
    TiledFile tiles = tiles(file, id);
    return tiles == null ? null : new TileCursor(tiles, id, this, buffers);
  }
}
