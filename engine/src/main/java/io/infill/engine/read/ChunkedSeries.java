package io.infill.engine.read;

import io.infill.engine.cache.Shelf;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.store.DataFile;
import io.infill.tsfile.format1.ChunkFile;
import io.infill.tsfile.format1.SeriesChunk;
import io.infill.tsfile.format1.SeriesMetadata;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.util.Optional;

/** One series in a file of format 1: its metadata, and the shelf for its chunks. */
record ChunkedSeries(DataFile file, SeriesMetadata metadata, Shelf<SeriesChunk> chunks) {
  static Optional<ChunkedSeries> read(DataFile file, int id) throws IOException {
    return Optional.ofNullable(((ChunkFile) file.reader()).series(id))
        .map(metadata -> new ChunkedSeries(file, metadata, new Shelf<>(metadata.chunkCount())));
  }

  SeriesChunk readChunk(int index) throws IOException {
    return ((ChunkFile) file.reader()).chunk(metadata, index);
  }

  /** Returns this, having checked its type. */
  ChunkedSeries of(ValueType type) {
    if (metadata.type() != type) {
      throw DiskFailures.of(
          DiskFailures.corrupt(file.name(), "a series has not the schema's type"));
    }
    return this;
  }

  int weight() {
    return metadata.weight() + chunks.weight();
  }

  /** Finds the neighbours of a time, as {@link TileIndex#lookup} does. */
  void lookup(BlockLoader loader, long time, boolean wantNext, Neighbours out) {
    out.hasPrevious = false;
    out.hasNext = false;
    int chunk = metadata.floorChunk(time);
    if (chunk >= 0) {
      loader.chunk(this, chunk).lookup(time, wantNext, out);
      loader.countPage();
    }
    boolean exact = out.hasPrevious && out.previousTime == time;
    if (wantNext && !exact && !out.hasNext && chunk + 1 < metadata.chunkCount()) {
      Neighbours first = new Neighbours();
      loader.chunk(this, chunk + 1).lookup(time, true, first);
      loader.countPage();
      out.hasNext = true;
      out.nextTime = first.nextTime;
      out.nextValue = first.nextValue;
      out.nextText = first.nextText;
    }
  }
}
