package io.infill.benchmark.rocksdb;

import java.nio.ByteBuffer;
import org.rocksdb.RocksIterator;

/** Reused direct buffers for some numbers. The key is their owner and then the time, big-endian. */
final class Entry {
  private final ByteBuffer key = ByteBuffer.allocateDirect(Integer.BYTES + Long.BYTES);
  private final ByteBuffer value;

  Entry(int numbers) {
    value = ByteBuffer.allocateDirect(numbers * Double.BYTES);
  }

  ByteBuffer key(int owner, long time) {
    // Flipping the sign bit makes the bytes sort as the times do.
    return key.clear().putInt(owner).putLong(time ^ Long.MIN_VALUE).flip();
  }

  void set(int place, double number) {
    value.putDouble(place * Double.BYTES, number);
  }

  ByteBuffer value() {
    return value.clear();
  }

  /** Takes the iterator's entry, and returns whether there is one and it is of this owner. */
  boolean read(RocksIterator iterator, int owner) {
    if (!iterator.isValid()) {
      return false;
    }
    iterator.key(key.clear());
    iterator.value(value.clear());
    return key.getInt(0) == owner;
  }

  long time() {
    return key.getLong(Integer.BYTES) ^ Long.MIN_VALUE;
  }

  double number(int place) {
    return value.getDouble(place * Double.BYTES);
  }
}
