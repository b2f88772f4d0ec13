package io.infill.tsfile.write;

import io.infill.tsfile.io.BitWriter;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.tile.Tile;
import io.infill.tsfile.tile.TileIndex;

/** Collects encoded pages, and lays them out as a {@link Tile}. */
final class TileBuilder {
  static final int FULL_BYTES = 4096;

  /** About what a page takes in the table. */
  private static final int ENTRY_BYTES = 4;

  private static final int MAX_PAGES = FULL_BYTES / ENTRY_BYTES;

  private final ByteWriter pages = new ByteWriter();
  private final ByteWriter head = new ByteWriter();
  private final int[] bundles = new int[MAX_PAGES];
  private final long[] firstTimes = new long[MAX_PAGES];
  private final int[] starts = new int[MAX_PAGES];
  private int count;
  private long lastTime;
  private int lanes;

  boolean isEmpty() {
    return count == 0;
  }

  int size() {
    return pages.size() + ENTRY_BYTES * count;
  }

  boolean isFull() {
    return size() >= FULL_BYTES;
  }

  boolean hasRoomFor(ByteWriter page) {
    return isEmpty() || Tile.HEADER_BYTES + size() + ENTRY_BYTES + page.size() <= FULL_BYTES;
  }

  /** Takes a page out of its buffer. */
  void add(int bundle, int mask, long first, long last, ByteWriter page) {
    bundles[count] = bundle;
    firstTimes[count] = first;
    starts[count++] = pages.size();
    lastTime = last;
    lanes |= mask;
    pages.take(page);
  }

  TileIndex.Bounds bounds() {
    return new TileIndex.Bounds(bundles[0], firstTimes[0], bundles[count - 1], lastTime, lanes);
  }

  /** Returns the tile's bytes, valid until {@link #clear}. */
  ByteWriter finish() {
    long least = firstTimes[0];
    long greatest = least;
    for (int page = 1; page < count; page++) {
      least = Math.min(least, firstTimes[page]);
      greatest = Math.max(greatest, firstTimes[page]);
    }
    int bundleBits = Bits.width(bundles[count - 1] - bundles[0]);
    int timeBits = Bits.width(greatest - least);
    int startBits = Bits.width(starts[count - 1]);
    head.clear();
    head.putLowBytes(count - 1, 2);
    head.putByte(bundleBits);
    head.putByte(timeBits);
    head.putByte(startBits);
    head.putInt(bundles[0]);
    head.putLong(least);
    BitWriter table = new BitWriter(head);
    for (int page = 0; page < count; page++) {
      table.put(bundles[page] - bundles[0], bundleBits);
      table.put(firstTimes[page] - least, timeBits);
      table.put(starts[page], startBits);
    }
    table.align();
    pages.prepend(head);
    return pages;
  }

  void clear() {
    pages.reset();
    count = 0;
    lanes = 0;
  }
}
