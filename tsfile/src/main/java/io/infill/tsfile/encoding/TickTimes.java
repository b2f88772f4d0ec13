package io.infill.tsfile.encoding;

import io.infill.tsfile.io.Bitmap;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.value.Neighbours;

/**
 * The times of a device that reports once a step, a little early or late, and sometimes not at all.
 * A bitmap says which ticks have a row, and each row has a jitter below the step. Row i on tick k
 * lies at unit × (k × step + jitter[i] - jitter[0]), so finding a time is a division.
 */
final class TickTimes {
  static final int HEADER_BYTES = 5;
  static final int MAX_TICK = 0xFFFF;

  /** The widest unit and step. */
  static final int MAX_BITS = 46;

  private TickTimes() {}

  static long header(int lastTick, int unitBits, int stepBits, int jitterBits) {
    return lastTick | ((long) unitBits << 16) | ((long) stepBits << 24) | ((long) jitterBits << 32);
  }

  static int locate(byte[] bytes, int at, long first, long time, Neighbours out) {
    long header = Bits.getLong(bytes, at);
    int ticks = at + HEADER_BYTES;
    long unit = unit(bytes, at, header);
    long step = step(bytes, at, header);
    long zero = jitter(bytes, at, header, 0);
    long key = unit == 1 ? time - first : Long.divideUnsigned(time - first, unit);
    long end = (lastTick(header) + 1) * step - 1;
    long place = key < 0 || key > end - zero ? end : key + zero;

    int tick = Bitmap.floor(bytes, ticks, (int) (place / step));
    int index = Bitmap.countBelow(bytes, ticks, tick);
    long previous = tick * step + jitter(bytes, at, header, index);
    long next = previous;
    if (previous > place) {
      previous = Bitmap.floor(bytes, ticks, tick - 1) * step + jitter(bytes, at, header, --index);
    } else if (tick < lastTick(header)) {
      int following = Bitmap.ceiling(bytes, ticks, tick + 1, lastTick(header));
      next = following * step + jitter(bytes, at, header, index + 1);
    }
    out.previousTime = first + unit * (previous - zero);
    out.nextTime = first + unit * (next - zero);
    return index;
  }

  static long offset(byte[] bytes, int at, int count, int index) {
    long header = Bits.getLong(bytes, at);
    int tick =
        index == count - 1 ? lastTick(header) : Bitmap.select(bytes, at + HEADER_BYTES, index);
    long jitter = jitter(bytes, at, header, index) - jitter(bytes, at, header, 0);
    return unit(bytes, at, header) * (tick * step(bytes, at, header) + jitter);
  }

  static void decode(byte[] bytes, int at, int count, long first, long[] into) {
    long header = Bits.getLong(bytes, at);
    long unit = unit(bytes, at, header);
    long step = unit * step(bytes, at, header);
    long origin = first - unit * jitter(bytes, at, header, 0);
    int width = jitterBits(header);
    int bit = jitters(at, header);
    for (int word = 0, i = 0; i < count; word++, origin += 64 * step) {
      long ticks = Bitmap.word(bytes, at + HEADER_BYTES, word);
      for (int end = Math.min(count, i + Long.bitCount(ticks)); i < end; i++) {
        long jitter = Bits.getNarrow(bytes, bit, width);
        into[i] = origin + Long.numberOfTrailingZeros(ticks) * step + unit * jitter;
        ticks &= ticks - 1;
        bit += width;
      }
    }
  }

  static String describe(byte[] bytes, int at) {
    long header = Bits.getLong(bytes, at);
    long step = unit(bytes, at, header) * step(bytes, at, header);
    return "ticks(step " + step + ", jitter of " + jitterBits(header) + " bits)";
  }

  private static int lastTick(long header) {
    return (int) header & MAX_TICK;
  }

  private static int unitBits(long header) {
    return (int) (header >>> 16) & 0xFF;
  }

  private static int stepBits(long header) {
    return (int) (header >>> 24) & 0xFF;
  }

  private static int jitterBits(long header) {
    return (int) (header >>> 32) & 0xFF;
  }

  /** The bit at which the fields after the bitmap start. */
  private static int fields(int at, long header) {
    return (at + HEADER_BYTES + Bits.toBytes(lastTick(header) + 1)) * 8;
  }

  private static long unit(byte[] bytes, int at, long header) {
    return Bits.getNarrow(bytes, fields(at, header), unitBits(header));
  }

  private static long step(byte[] bytes, int at, long header) {
    return Bits.getNarrow(bytes, fields(at, header) + unitBits(header), stepBits(header));
  }

  private static int jitters(int at, long header) {
    return fields(at, header) + unitBits(header) + stepBits(header);
  }

  private static long jitter(byte[] bytes, int at, long header, int index) {
    int width = jitterBits(header);
    return Bits.getNarrow(bytes, jitters(at, header) + index * width, width);
  }
}
