package io.infill.benchmark.rocksdb;

import java.nio.ByteBuffer;
import org.rocksdb.RocksIterator;

/** Reused direct buffers for one point. The key is the series and then the time, big-endian. */
final class Entry {
  private final ByteBuffer key = ByteBuffer.allocateDirect(Integer.BYTES + Long.BYTES);
  private final ByteBuffer value = ByteBuffer.allocateDirect(Double.BYTES);

  ByteBuffer key(int series, long time) {
    // Flipping the sign bit makes the bytes sort as the times do.
    return key.clear().putInt(series).putLong(time ^ Long.MIN_VALUE).flip();
  }

  ByteBuffer value(double number) {
    return value.clear().putDouble(number).flip();
  }

  /** Takes the iterator's point, and returns whether there is one and it is of this series. */
  boolean read(RocksIterator iterator, int series) {
    if (!iterator.isValid()) {
      return false;
    }
    iterator.key(key.clear());
    iterator.value(value.clear());
    return key.getInt(0) == series;
  }

  long time() {
    return key.getLong(Integer.BYTES) ^ Long.MIN_VALUE;
  }

  double number() {
    return value.getDouble(0);
  }
}
