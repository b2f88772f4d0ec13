package io.infill.engine.read;

import io.infill.engine.io.Failures;
import io.infill.tsfile.Chunk;
import io.infill.tsfile.FormatException;
import io.infill.tsfile.Points;
import io.infill.tsfile.SeriesMetadata;
import io.infill.tsfile.Statistics;
import org.jspecify.annotations.Nullable;

/** A cursor over one series in one file. */
final class FileCursor extends Cursor {
  /** Where chunks come from: the cache for queries, the file itself for compaction. */
  interface Chunks {
    Chunk chunk(FileSeries series, int index);

    default void countPage() {}
  }

  private final FileSeries series;
  private final SeriesMetadata metadata;
  private final Chunks chunks;
  private int chunkIndex;
  private @Nullable Chunk chunk;
  private int page;

  FileCursor(FileSeries series, Chunks chunks, Buffers buffers) {
    super(Rank.of(series.file().lineage()), series.file().lineage().horizon(), buffers);
    this.series = series;
    this.metadata = series.metadata();
    this.chunks = chunks;
  }

  /** Returns the chunk of the unit, if that is a page. */
  @Nullable Chunk chunk() {
    return chunk;
  }

  int page() {
    return page;
  }

  @Override
  boolean seekUnit(long key) {
    long time = buffers.key(key);
    if (chunk != null) {
      page = chunk.floorPage(time);
      if (!buffers.descending() && (page < 0 || chunk.lastTime(page) < time)) {
        page++;
      }
      if (page >= 0 && page < chunk.pageCount()) {
        setUnit(chunk.firstTime(page), chunk.lastTime(page), key);
        return true;
      }
      chunk = null;
    }
    chunkIndex = metadata.floorChunk(time);
    if (!buffers.descending() && (chunkIndex < 0 || metadata.lastTime(chunkIndex) < time)) {
      chunkIndex++;
    }
    if (chunkIndex < 0 || chunkIndex >= metadata.chunkCount()) {
      return false;
    }
    setUnit(metadata.firstTime(chunkIndex), metadata.lastTime(chunkIndex), key);
    return true;
  }

  @Override
  void refine() {
    if (chunk == null) {
      chunk = chunks.chunk(series, chunkIndex);
      seekUnit(head);
      return;
    }
    Points decoded = buffers.takeIfDecoded(chunk, page);
    if (decoded == null) {
      decoded = buffers.take(chunk, page);
      try {
        chunk.decode(page, decoded);
      } catch (FormatException e) {
        throw Failures.of(e);
      }
      chunks.countPage();
      buffers.orient(decoded);
    }
    setPoints(decoded);
  }

  @Override
  Statistics statistics() {
    try {
      return chunk == null ? metadata.statistics(chunkIndex) : chunk.statistics(page);
    } catch (FormatException e) {
      throw Failures.of(e);
    }
  }
}
