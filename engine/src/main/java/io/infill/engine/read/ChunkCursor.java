package io.infill.engine.read;

import io.infill.engine.io.DiskFailures;
import io.infill.tsfile.format1.SeriesChunk;
import io.infill.tsfile.format1.SeriesMetadata;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A cursor over one series in a file of format 1. */
final class ChunkCursor extends SourceCursor {
  private final ChunkedSeries series;
  private final SeriesMetadata metadata;
  private final BlockSource blocks;
  private int chunkIndex;
  private @Nullable SeriesChunk chunk;
  private int page;

  ChunkCursor(ChunkedSeries series, BlockSource blocks, Buffers buffers) {
    super(Rank.of(series.file().lineage()), series.file().lineage().appliedDeletion(), buffers);
    this.series = series;
    this.metadata = series.metadata();
    this.blocks = blocks;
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
  boolean refine() {
    if (chunk == null) {
      chunk = blocks.chunk(series, chunkIndex);
      return chunk != null ? seekUnit(head) : unitEnd != Long.MAX_VALUE && seekUnit(unitEnd + 1);
    }
    PointBuffer decoded = buffers.takeIfDecoded(chunk, page);
    if (decoded == null) {
      decoded = buffers.take(chunk, page);
      try {
        chunk.decode(page, decoded);
      } catch (FormatException e) {
        throw DiskFailures.of(e);
      }
      blocks.countPage();
      buffers.orient(decoded);
    }
    return setPoints(decoded);
  }

  @Override
  int largestBlock() {
    return IntStream.range(0, metadata.chunkCount()).map(metadata::loadedBytes).max().orElse(0);
  }

  @Override
  Statistics statistics() {
    try {
      return chunk == null ? metadata.statistics(chunkIndex) : chunk.statistics(page);
    } catch (FormatException e) {
      throw DiskFailures.of(e);
    }
  }
}
