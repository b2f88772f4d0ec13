package io.infill.tsfile.encoding;

import io.infill.tsfile.io.Bits;
import io.infill.tsfile.value.Neighbours;

/**
 * Reads bit-packed integers in place. They lie in blocks of 64, each with its own anchor, step and
 * width, so an outlier spoils one block only. All arithmetic wraps. Value i of a block is:
 *
 * <ul>
 *   <li>{@link #FRAME}: anchor + field[i].
 *   <li>{@link #LINE}: anchor + i * step + field[i] - field[0].
 *   <li>{@link #DELTA}: anchor + i * step + the sum of the fields before i. These fields are stored
 *       as bit planes, so the sum takes one population count for each bit of the width.
 * </ul>
 */
public final class Packed {
  static final int FRAME = 0;
  static final int LINE = 1;
  static final int DELTA = 2;

  public static final int BLOCK = 64;
  static final int HEADER_BYTES = 4;

  /** A block's place is its width in this many bits, under the sum of the earlier widths. */
  static final int WIDTH_BITS = 7;

  /** Puts bit i of the index into the lowest bit of byte i. */
  private static final long[] SPREAD = spreadTable();

  private Packed() {}

  static int blocks(int count) {
    return (count + BLOCK - 1) >>> 6;
  }

  /** The room that {@link #decode} needs, since it writes eight values at a time. */
  public static int capacity(int count) {
    return (count + 7) & ~7;
  }

  static int header(int mode, int placeBits, int anchorBits, int stepBits) {
    return mode | (placeBits << 8) | (anchorBits << 16) | (stepBits << 24);
  }

  static String describe(byte[] bytes, int at) {
    if (FewPacked.isAt(bytes, at)) {
      return FewPacked.describe(bytes, at);
    }
    return switch (mode(Bits.getInt(bytes, at))) {
      case FRAME -> "frame";
      case LINE -> "line";
      default -> "delta";
    };
  }

  static long get(byte[] bytes, int at, int count, int index) {
    if (FewPacked.isAt(bytes, at)) {
      return FewPacked.get(bytes, at, index);
    }
    int header = Bits.getInt(bytes, at);
    int entry = entry(at, header, index >>> 6);
    int place = place(bytes, header, entry);
    int fields = fields(at, header, count, place);
    int width = width(place);
    int i = index & (BLOCK - 1);
    long anchor = anchor(bytes, header, entry);
    if (mode(header) == FRAME) {
      return anchor + Bits.get(bytes, fields * 8 + i * width, width);
    }
    long onLine = anchor + i * step(bytes, header, entry);
    if (mode(header) == LINE) {
      return onLine - Bits.get(bytes, fields * 8, width) + field(bytes, fields, width, i);
    }
    return onLine + sumBefore(bytes, fields, Bits.toBytes(size(count, index >>> 6)), width, i);
  }

  private static long sumBefore(byte[] bytes, int planes, int planeBytes, int width, int i) {
    long before = ~(-1L << i);
    long sum = 0;
    for (int bit = 0; bit < width; bit++) {
      sum += (long) Long.bitCount(Bits.getLong(bytes, planes + bit * planeBytes) & before) << bit;
    }
    return sum;
  }

  /**
   * In an ascending {@link #LINE} that starts at 0, returns the last index whose value is at most
   * an unsigned key. That value becomes the previous time, and the one after it, if any, the next.
   */
  static int floor(byte[] bytes, int at, int count, long key, Neighbours out) {
    int header = Bits.getInt(bytes, at);
    int block = 0;
    for (int candidates = blocks(count); candidates > 1; ) {
      int half = candidates >>> 1;
      long first = anchor(bytes, header, entry(at, header, block + half));
      block += half & ~Bits.belowMaskUnsigned(key, first);
      candidates -= half;
    }
    int entry = entry(at, header, block);
    int place = place(bytes, header, entry);
    int fields = fields(at, header, count, place);
    int width = width(place);
    long origin = anchor(bytes, header, entry) - field(bytes, fields, width, 0);
    long step = step(bytes, header, entry);
    int found = 0;
    for (int candidates = size(count, block); candidates > 1; ) {
      int half = candidates >>> 1;
      int i = found + half;
      long value = origin + i * step + field(bytes, fields, width, i);
      found += half & ~Bits.belowMaskUnsigned(key, value);
      candidates -= half;
    }
    out.previousTime = origin + found * step + field(bytes, fields, width, found);
    if (found + 1 < size(count, block)) {
      out.nextTime = origin + (found + 1) * step + field(bytes, fields, width, found + 1);
    } else if (block + 1 < blocks(count)) {
      out.nextTime = anchor(bytes, header, entry(at, header, block + 1));
    }
    return block * BLOCK + found;
  }

  /** Unpacks everything, into an array of at least {@link #capacity} elements. */
  static void decode(byte[] bytes, int at, int count, long[] into) {
    if (FewPacked.isAt(bytes, at)) {
      FewPacked.decode(bytes, at, count, into);
      return;
    }
    int header = Bits.getInt(bytes, at);
    for (int block = 0; block < blocks(count); block++) {
      int entry = entry(at, header, block);
      int place = place(bytes, header, entry);
      int fields = fields(at, header, count, place);
      int width = width(place);
      int from = block * BLOCK;
      int size = size(count, block);
      long anchor = anchor(bytes, header, entry);
      long step = step(bytes, header, entry);
      if (mode(header) == FRAME) {
        unpack(bytes, fields, width, anchor, 0, into, from, size);
      } else if (mode(header) == LINE) {
        unpack(
            bytes, fields, width, anchor - field(bytes, fields, width, 0), step, into, from, size);
      } else {
        unpackDeltas(bytes, fields, width, anchor, step, into, from, Bits.toBytes(size));
      }
    }
  }

  private static void unpack(
      byte[] bytes,
      int fields,
      int width,
      long origin,
      long step,
      long[] into,
      int from,
      int size) {
    long onLine = origin;
    int bit = fields * 8;
    for (int i = from; i < from + size; i++) {
      into[i] = onLine + Bits.get(bytes, bit, width);
      onLine += step;
      bit += width;
    }
  }

  private static void unpackDeltas(
      byte[] bytes,
      int planes,
      int width,
      long first,
      long step,
      long[] into,
      int from,
      int groups) {
    // Running sums are linear, so each four bits of the deltas can be added on their own.
    for (int low = 0; low == 0 || low < width; low += 4) {
      long plane0 = plane(bytes, planes, groups, width, low);
      long plane1 = plane(bytes, planes, groups, width, low + 1);
      long plane2 = plane(bytes, planes, groups, width, low + 2);
      long plane3 = plane(bytes, planes, groups, width, low + 3);
      long sum = low == 0 ? first : 0;
      for (int i = 0; i < groups * 8; i += 8) {
        long lanes =
            spread(plane0, i)
                | (spread(plane1, i) << 1)
                | (spread(plane2, i) << 2)
                | (spread(plane3, i) << 3);
        sum =
            low == 0
                ? setSums(lanes, sum, step, into, from + i)
                : addSums(lanes, sum, low, into, from + i);
      }
    }
  }

  private static long plane(byte[] bytes, int planes, int planeBytes, int width, int bit) {
    return bit < width ? Bits.getLong(bytes, planes + bit * planeBytes) : 0;
  }

  private static long spread(long plane, int from) {
    return SPREAD[(int) (plane >>> from) & 0xFF];
  }

  private static long setSums(long lanes, long first, long step, long[] into, int at) {
    long sum = first;
    for (int lane = 0; lane < 8; lane++) {
      into[at + lane] = sum;
      sum += step + ((lanes >>> (lane * 8)) & 0xFF);
    }
    return sum;
  }

  private static long addSums(long lanes, long first, int shift, long[] into, int at) {
    long sum = first;
    for (int lane = 0; lane < 8; lane++) {
      into[at + lane] += sum << shift;
      sum += (lanes >>> (lane * 8)) & 0xFF;
    }
    return sum;
  }

  private static long[] spreadTable() {
    long[] table = new long[256];
    for (int i = 1; i < table.length; i++) {
      table[i] = (table[i >>> 1] << 8) | (i & 1);
    }
    return table;
  }

  static int size(int count, int block) {
    return Math.min(BLOCK, count - block * BLOCK);
  }

  private static int mode(int header) {
    return header & 0xFF;
  }

  private static int placeBits(int header) {
    return (header >>> 8) & 0xFF;
  }

  private static int anchorBits(int header) {
    return (header >>> 16) & 0xFF;
  }

  private static int stepBits(int header) {
    return header >>> 24;
  }

  /** The bit at which a block's entry in the table starts. */
  private static int entry(int at, int header, int block) {
    int entryBits = placeBits(header) + anchorBits(header) + stepBits(header);
    return (at + HEADER_BYTES) * 8 + block * entryBits;
  }

  private static int place(byte[] bytes, int header, int entry) {
    return (int) Bits.getNarrow(bytes, entry, placeBits(header));
  }

  private static long anchor(byte[] bytes, int header, int entry) {
    return Bits.unzigzag(Bits.get(bytes, entry + placeBits(header), anchorBits(header)));
  }

  private static long step(byte[] bytes, int header, int entry) {
    int bit = entry + placeBits(header) + anchorBits(header);
    return Bits.unzigzag(Bits.get(bytes, bit, stepBits(header)));
  }

  private static int width(int place) {
    return place & ((1 << WIDTH_BITS) - 1);
  }

  /** The byte at which a block's fields start. */
  private static int fields(int at, int header, int count, int place) {
    return Bits.toBytes(entry(at, header, blocks(count))) + (place >>> WIDTH_BITS) * (BLOCK / 8);
  }

  private static long field(byte[] bytes, int fields, int width, int i) {
    return Bits.get(bytes, fields * 8 + i * width, width);
  }
}
