package io.infill.engine.read;

import io.infill.engine.store.DataFile;
import java.util.HashSet;
import java.util.Set;

/** What one query consulted, cached or not. For one thread. */
public final class ReadCounters {
  /** Stands for the series of a tile, which has many. */
  static final int ALL_SERIES = -1;

  private record ChunkId(long file, int series, int chunk) {}

  private final Set<Long> files = new HashSet<>();
  private final Set<ChunkId> chunks = new HashSet<>();
  private long pages;
  private long bytes;

  /** Returns the files of which more than the in-memory time index was consulted. */
  public long filesUnpacked() {
    return files.size();
  }

  /** Returns the tiles read, or in format 1 the chunks. */
  public long chunksRead() {
    return chunks.size();
  }

  /** Returns how often a page was decoded, whole or for one lookup. */
  public long pagesDecoded() {
    return pages;
  }

  /** Returns the stored size of the chunks read. */
  public long bytesRead() {
    return bytes;
  }

  void countFile(DataFile file) {
    files.add(file.entry().number());
  }

  void countChunk(DataFile file, int series, int chunk, int storedBytes) {
    if (chunks.add(new ChunkId(file.entry().number(), series, chunk))) {
      bytes += storedBytes;
    }
  }

  void countPage() {
    pages++;
  }
}
