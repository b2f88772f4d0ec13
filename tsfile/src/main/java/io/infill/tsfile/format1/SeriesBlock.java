package io.infill.tsfile.format1;

import io.infill.tsfile.io.ByteReader;
import org.jspecify.annotations.Nullable;

/** Walks one block of series entries, in id order. */
final class SeriesBlock {
  private final ByteReader in;
  private final long baseTime;
  private long nextId;

  SeriesBlock(ByteReader in, int firstId) {
    this.in = in;
    baseTime = in.getSignedVarint();
    nextId = firstId;
  }

  /** Parses the next entry whose id is in [minId, maxId], and skips those before it. */
  @Nullable SeriesMetadata next(int minId, int maxId) {
    while (in.remaining() > 0 && nextId <= maxId) {
      int id = in.getIndexAfter(nextId);
      int size = in.getSize();
      nextId = id + 1L;
      if (id >= minId && id <= maxId) {
        return new SeriesMetadata(id, baseTime, in.slice(size));
      }
      in.skip(size);
    }
    return null;
  }
}
