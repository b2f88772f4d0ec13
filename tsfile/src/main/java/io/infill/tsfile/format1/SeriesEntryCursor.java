package io.infill.tsfile.format1;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** All the series of a file in id order, with one block in memory at a time. For one thread. */
public final class SeriesEntryCursor {
  private final ChunkFile reader;
  private @Nullable SeriesBlock block;
  private int blockIndex = -1;
  private int seen;
  private int lastId = -1;

  SeriesEntryCursor(ChunkFile reader) {
    this.reader = reader;
  }

  /** The next series, or null after the last. */
  public @Nullable SeriesMetadata next() throws IOException {
    SeriesMetadata series = block == null ? null : block.next(0, Integer.MAX_VALUE);
    while (series == null && blockIndex + 1 < reader.blockCount()) {
      block = reader.readSeriesBlock(blockIndex + 1);
      blockIndex++;
      series = block.next(0, Integer.MAX_VALUE);
    }
    if (series == null) {
      if (seen != reader.seriesCount()) {
        throw reader.corrupt("it lists " + seen + " series of " + reader.seriesCount());
      }
      return null;
    }
    if (series.id() <= lastId || reader.blockOf(series.id()) != blockIndex) {
      throw reader.corrupt("series " + series.id() + " is out of order");
    }
    seen++;
    lastId = series.id();
    return series;
  }
}
