package io.infill.tsfile.encoding;

import io.infill.tsfile.io.BitWriter;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;

/**
 * The form of {@link Packed} for at most 64 integers, where its table would outweigh them: one
 * anchor, and either a frame or deltas. A big fleet has only a few rows a device in each flush.
 */
final class FewPacked {
  private static final int MARK = 0x80;
  private static final int DELTAS = 0x40;
  private static final int MAX_WIDTH = 55;
  private static final int HEAD_BITS = 15;

  private FewPacked() {}

  static boolean isAt(byte[] bytes, int at) {
    return (bytes[at] & MARK) != 0;
  }

  /** Writes integers, unless they are too many or too far apart. */
  static boolean write(long[] values, int from, int count, ByteWriter out) {
    if (count > Packed.BLOCK) {
      return false;
    }
    long low = values[from];
    long high = low;
    long leastDelta = count == 1 ? 0 : values[from + 1] - low;
    long greatestDelta = leastDelta;
    for (int i = from + 1; i < from + count; i++) {
      long delta = values[i] - values[i - 1];
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
      leastDelta = Math.min(leastDelta, delta);
      greatestDelta = Math.max(greatestDelta, delta);
    }
    int frameWidth = Bits.width(high - low);
    if (frameWidth >= MAX_WIDTH) {
      return false;
    }
    int deltaWidth = Bits.width(greatestDelta - leastDelta);
    int stepWidth = Bits.width(Bits.zigzag(leastDelta));
    if (stepWidth > deltaWidth + 1 && (frameWidth - deltaWidth) * count > 8 * Long.BYTES) {
      return false; // A steep line, whose step needs the room of the long form.
    }
    deltaWidth = Math.max(deltaWidth, stepWidth - 1);
    boolean deltas = deltaWidth < frameWidth;
    int width = deltas ? deltaWidth : frameWidth;
    long anchor = Bits.zigzag(deltas ? values[from] : low);
    BitWriter bits = new BitWriter(out);
    bits.put(MARK | (deltas ? DELTAS : 0) | width | (Bits.width(anchor) << 8), HEAD_BITS);
    bits.put(anchor, Bits.width(anchor));
    if (deltas) {
      bits.put(Bits.zigzag(leastDelta), width + 1);
      for (int i = from + 1; i < from + count; i++) {
        bits.put(values[i] - values[i - 1] - leastDelta, width);
      }
    } else {
      for (int i = from; i < from + count; i++) {
        bits.put(values[i] - low, width);
      }
    }
    bits.align();
    return true;
  }

  static long get(byte[] bytes, int at, int index) {
    int head = Bits.getInt(bytes, at);
    int width = width(head);
    int bit = at * 8 + HEAD_BITS + anchorBits(head);
    long value = anchor(bytes, at, head);
    if ((head & DELTAS) == 0) {
      return value + Bits.getNarrow(bytes, bit + index * width, width);
    }
    value += index * Bits.unzigzag(Bits.getNarrow(bytes, bit, width + 1));
    for (int i = 0; i < index; i++) {
      value += Bits.getNarrow(bytes, bit + 1 + (i + 1) * width, width);
    }
    return value;
  }

  static void decode(byte[] bytes, int at, int count, long[] into) {
    int head = Bits.getInt(bytes, at);
    int width = width(head);
    int bit = at * 8 + HEAD_BITS + anchorBits(head);
    long value = anchor(bytes, at, head);
    if ((head & DELTAS) == 0) {
      for (int i = 0; i < count; i++) {
        into[i] = value + Bits.getNarrow(bytes, bit + i * width, width);
      }
      return;
    }
    long step = Bits.unzigzag(Bits.getNarrow(bytes, bit, width + 1));
    into[0] = value;
    for (int i = 1; i < count; i++) {
      value += step + Bits.getNarrow(bytes, bit + 1 + i * width, width);
      into[i] = value;
    }
  }

  static String describe(byte[] bytes, int at) {
    return (bytes[at] & DELTAS) == 0 ? "frame" : "delta";
  }

  private static int width(int head) {
    return head & (DELTAS - 1);
  }

  private static int anchorBits(int head) {
    return (head >>> 8) & 0x7F;
  }

  private static long anchor(byte[] bytes, int at, int head) {
    return Bits.unzigzag(Bits.get(bytes, at * 8 + HEAD_BITS, anchorBits(head)));
  }
}
