package io.infill.tsfile.encoding;

import io.infill.tsfile.io.BitWriter;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.value.Neighbours;

/**
 * A page's times as runs of one step, so that finding a time is a division. After the step comes
 * each run's first index and its offset from the page's first time, and lastly the count.
 */
final class EvenTimes {
  private static final int HEADER_BYTES = 4;

  private EvenTimes() {}

  /** The size of the runs, for times that span at most {@code Long.MAX_VALUE}. */
  static int size(int count, int runs, long step, long lastOffset) {
    int runBits = Bits.width(count) + Bits.width(lastOffset);
    return HEADER_BYTES + Bits.toBytes(Bits.width(step) + runs * runBits + Bits.width(count));
  }

  /** Writes the runs that begin at the given indexes, counted from {@code from}. */
  static void write(
      long[] times, int from, int count, long step, int[] starts, int runs, ByteWriter out) {
    int offsetBits = Bits.width(times[from + starts[runs - 1]] - times[from]);
    out.putInt((runs - 1) | (offsetBits << 16) | (Bits.width(step) << 24));
    BitWriter bits = new BitWriter(out);
    bits.put(step, Bits.width(step));
    for (int run = 0; run < runs; run++) {
      bits.put(starts[run], Bits.width(count));
      bits.put(times[from + starts[run]] - times[from], offsetBits);
    }
    bits.put(count, Bits.width(count));
    bits.align();
  }

  /**
   * Returns the index of the latest point at or before a time, which is not before {@code first}.
   * Sets the previous time, and the next time if the page has a later point.
   */
  static int locate(byte[] bytes, int at, int count, long first, long time, Neighbours out) {
    int header = Bits.getInt(bytes, at);
    int indexBits = Bits.width(count);
    int offsetBits = offsetBits(header);
    int runBits = indexBits + offsetBits;
    long offset = time - first < 0 ? Long.MAX_VALUE : time - first;
    int run = table(at, header);
    for (int candidates = runs(header); candidates > 1; ) {
      int half = candidates >>> 1;
      long start = Bits.get(bytes, run + half * runBits + indexBits, offsetBits);
      run += (half * runBits) & ~(int) ((offset - start) >> 63);
      candidates -= half;
    }
    long step = step(bytes, at, header);
    long start = Bits.get(bytes, run + indexBits, offsetBits);
    int index = (int) Bits.getNarrow(bytes, run, indexBits);
    int last = (int) Bits.getNarrow(bytes, run + runBits, indexBits) - 1;
    long steps = (offset - start) / step;
    if (steps < last - index) {
      out.previousTime = first + start + steps * step;
      out.nextTime = out.previousTime + step;
      return index + (int) steps;
    }
    out.previousTime = first + start + (last - index) * step;
    out.nextTime = first + Bits.get(bytes, run + runBits + indexBits, offsetBits);
    return last;
  }

  static long offset(byte[] bytes, int at, int count, int index) {
    int header = Bits.getInt(bytes, at);
    int indexBits = Bits.width(count);
    int runBits = indexBits + offsetBits(header);
    int run = table(at, header);
    for (int candidates = runs(header); candidates > 1; ) {
      int half = candidates >>> 1;
      run += Bits.getNarrow(bytes, run + half * runBits, indexBits) <= index ? half * runBits : 0;
      candidates -= half;
    }
    long steps = index - Bits.getNarrow(bytes, run, indexBits);
    return Bits.get(bytes, run + indexBits, offsetBits(header)) + steps * step(bytes, at, header);
  }

  static void decode(byte[] bytes, int at, int count, long first, long[] into) {
    int header = Bits.getInt(bytes, at);
    int indexBits = Bits.width(count);
    long step = step(bytes, at, header);
    int run = table(at, header);
    int index = 0;
    for (int left = runs(header); left > 0; left--) {
      long time = first + Bits.get(bytes, run + indexBits, offsetBits(header));
      run += indexBits + offsetBits(header);
      int end = left == 1 ? count : Math.min(count, (int) Bits.getNarrow(bytes, run, indexBits));
      for (; index < end; index++) {
        into[index] = time;
        time += step;
      }
    }
  }

  static String describe(byte[] bytes, int at) {
    int header = Bits.getInt(bytes, at);
    return "runs(" + runs(header) + ", step " + step(bytes, at, header) + ")";
  }

  private static int runs(int header) {
    return (header & 0xFFFF) + 1;
  }

  private static int offsetBits(int header) {
    return (header >>> 16) & 0xFF;
  }

  private static long step(byte[] bytes, int at, int header) {
    return Bits.get(bytes, (at + HEADER_BYTES) * 8, header >>> 24);
  }

  private static int table(int at, int header) {
    return (at + HEADER_BYTES) * 8 + (header >>> 24);
  }
}
