package io.infill.engine.read;

import io.infill.engine.io.Failures;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.Chunk;
import io.infill.tsfile.Points;
import io.infill.tsfile.SeriesMetadata;
import io.infill.tsfile.ValueType;
import java.io.IOException;

/** Merges one series of chosen files into new files, past the cache so as not to flood it. */
public final class FileMerge extends Merge {
  public FileMerge(ValueType type, Tombstones tombstones) {
    super(new Buffers(type, false), tombstones);
    restart(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  public void add(DataFile file, SeriesMetadata metadata) {
    add(new FileCursor(new FileSeries(file, metadata), FileMerge::read, buffers));
  }

  private static Chunk read(FileSeries series, int index) {
    DataFile file = series.file();
    return Failures.get(
        "read", file.entry().name(), () -> file.reader().chunk(series.metadata(), index));
  }

  /**
   * Writes the current piece, or splits it. An untouched page of at least {@code worthKeeping}
   * points is copied as it is; a smaller one is decoded, to join its neighbours.
   */
  public void writePiece(FileSink sink, int worthKeeping) throws IOException {
    if (summary() == null) {
      Points points = points();
      boolean text = buffers.type() == ValueType.TEXT;
      sink.append(
          points.times, text ? null : points.values, text ? points.texts : null, start(), end());
      return;
    }
    FileCursor cursor = (FileCursor) current();
    Chunk chunk = cursor.chunk();
    if (chunk != null && chunk.count(cursor.page()) >= worthKeeping) {
      sink.appendPage(chunk, cursor.page());
    } else {
      split();
    }
  }
}
