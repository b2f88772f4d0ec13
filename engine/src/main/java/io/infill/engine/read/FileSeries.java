package io.infill.engine.read;

import io.infill.engine.store.DataFile;
import io.infill.tsfile.Chunk;
import io.infill.tsfile.SeriesMetadata;
import org.jspecify.annotations.Nullable;

/** One series in one file: its metadata, and the cache slots of its chunks. */
final class FileSeries {
  private final DataFile file;
  private final SeriesMetadata metadata;
  private final ReadCache.@Nullable Slot<?>[] chunks;

  FileSeries(DataFile file, SeriesMetadata metadata) {
    this.file = file;
    this.metadata = metadata;
    this.chunks = new ReadCache.Slot<?>[metadata.chunkCount()];
  }

  DataFile file() {
    return file;
  }

  int id() {
    return metadata.id();
  }

  SeriesMetadata metadata() {
    return metadata;
  }

  @SuppressWarnings("unchecked") // Only setSlot fills the array.
  ReadCache.@Nullable Slot<Chunk> slot(int chunk) {
    return (ReadCache.Slot<Chunk>) chunks[chunk];
  }

  void setSlot(int chunk, ReadCache.Slot<Chunk> slot) {
    chunks[chunk] = slot;
  }

  /** Counts the emptied slots too, which stay until their chunk is read again. */
  int weight() {
    return 48 + metadata.weight() + 64 * chunks.length;
  }
}
