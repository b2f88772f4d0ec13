package io.infill.rpc.page;

import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import java.nio.ByteBuffer;
import java.util.function.IntPredicate;

/** What both result formats share: plain values for the cells that have one, and bitmaps. */
final class CellBytes {
  private CellBytes() {}

  /** Returns at least the bytes that {@link #writeValues} takes. */
  static int bound(Cells cells, int from, int to) {
    int size = (to - from) * Codes.width(cells.type());
    if (cells.type().isBytes()) {
      for (int row = from; row < to; row++) {
        size += cells.isNull(row) ? 0 : cells.bytes(row).length;
      }
    }
    return size;
  }

  static void writeValues(ByteBuffer out, Cells cells, int from, int to) {
    boolean isBytes = cells.type().isBytes();
    int width = Codes.width(cells.type());
    for (int row = from; row < to; row++) {
      if (cells.isNull(row)) {
        continue;
      }
      if (isBytes) {
        byte[] value = cells.bytes(row);
        out.putInt(value.length).put(value);
      } else {
        PlainValues.writeBits(out, width, cells.bits(row));
      }
    }
  }

  /** Writes the times, which both formats need even if the rows have none. */
  static void writeTimes(ByteBuffer out, Batch batch, int from, int to) {
    if (batch.hasTime()) {
      out.asLongBuffer().put(batch.times(), from, to - from);
    }
    out.position(out.position() + (to - from) * Long.BYTES);
  }

  static int bitmapSize(int rows) {
    return (rows + 7) / Byte.SIZE;
  }

  /**
   * Sets a bit, highest first, for each row that passes a test, and returns whether any did.
   *
   * @param firstBit where the bit of the row {@code from} lies in the buffer
   */
  static boolean mark(ByteBuffer bitmap, long firstBit, int from, int to, IntPredicate test) {
    boolean any = false;
    for (int row = from; row < to; row++) {
      if (test.test(row)) {
        long bit = firstBit + row - from;
        int at = (int) (bit >>> 3);
        bitmap.put(at, (byte) (bitmap.get(at) | (0x80 >>> (bit & 7))));
        any = true;
      }
    }
    return any;
  }

  static boolean isMarked(ByteBuffer bitmap, int row) {
    return (bitmap.get(row >>> 3) & 0x80 >>> (row & 7)) != 0;
  }
}
