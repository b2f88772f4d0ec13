package io.infill.tsfile.encoding;

import io.infill.tsfile.io.BitWriter;
import io.infill.tsfile.io.Bitmap;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;

/** Lays times out as {@link TickTimes}: first {@link #fit}, then {@link #write}. */
final class TickPlan {
  private static final int UNFIT = Integer.MAX_VALUE;

  /** With more ticks than this for each row, the bitmap cannot pay. */
  private static final int MOST_TICKS_A_ROW = 16;

  private final int[] ticks;
  private final GapSample gaps = new GapSample();
  private long unit;
  private long step;
  private long leastJitter;
  private long jitterRange;

  TickPlan(int maxCount) {
    ticks = new int[maxCount];
  }

  /** Takes two or more ascending offsets from 0, in a unit, and returns the bytes they need. */
  int fit(long[] offsets, int count, long offsetUnit) {
    long span = offsets[count - 1];
    // Lost rows make long gaps, so one of the shorter ones is a single step.
    long rough = gaps.quantile(offsets, 0, count, 3);
    if (span >>> 61 != 0
        || Bits.width(rough | offsetUnit) >= TickTimes.MAX_BITS
        || !countTicks(offsets, count, rough)) {
      return UNFIT;
    }
    unit = offsetUnit;
    int lastTick = ticks[count - 1];
    long fitted = (span + lastTick / 2) / lastTick;
    measure(offsets, count, fitted);
    // A few rows cannot tell the step exactly, but people choose round ones.
    long fittedRange = jitterRange;
    long round = roundWithin(fitted, fittedRange / lastTick);
    if (round != fitted) {
      measure(offsets, count, round);
      if (jitterRange > fittedRange) {
        measure(offsets, count, fitted);
      }
    }
    if (jitterRange >= step || Bits.width(step) > TickTimes.MAX_BITS) {
      return UNFIT;
    }
    int fieldBits = Bits.width(unit) + Bits.width(step) + count * Bits.width(jitterRange);
    return TickTimes.HEADER_BYTES + Bits.toBytes(lastTick + 1) + Bits.toBytes(fieldBits);
  }

  private boolean countTicks(long[] offsets, int count, long rough) {
    int most = Math.min(TickTimes.MAX_TICK, MOST_TICKS_A_ROW * count);
    long tick = 0;
    for (int i = 1; i < count && tick <= most; i++) {
      long gap = offsets[i] - offsets[i - 1] + rough / 2;
      tick += gap < 2 * rough ? 1 : gap / rough;
      ticks[i] = (int) tick;
    }
    return tick <= most;
  }

  private static long roundWithin(long value, long tolerance) {
    long round = value;
    for (long power = 10; power <= value; power *= 10) {
      long rounder = (value + power / 2) / power * power;
      if (Math.abs(rounder - value) > tolerance) {
        break;
      }
      round = rounder;
    }
    return round;
  }

  private void measure(long[] offsets, int count, long tried) {
    long least = 0;
    long greatest = 0;
    for (int i = 1; i < count; i++) {
      long jitter = offsets[i] - ticks[i] * tried;
      least = Math.min(least, jitter);
      greatest = Math.max(greatest, jitter);
    }
    step = tried;
    leastJitter = least;
    jitterRange = greatest - least;
  }

  /** Writes the offsets that were last fitted. */
  void write(long[] offsets, int count, ByteWriter out) {
    int lastTick = ticks[count - 1];
    int width = Bits.width(jitterRange);
    long header = TickTimes.header(lastTick, Bits.width(unit), Bits.width(step), width);
    out.putLowBytes(header, TickTimes.HEADER_BYTES);
    int bitmap = Bitmap.append(out, lastTick + 1);
    for (int i = 0; i < count; i++) {
      Bitmap.set(out.array(), bitmap, ticks[i]);
    }
    BitWriter bits = new BitWriter(out);
    bits.put(unit, Bits.width(unit));
    bits.put(step, Bits.width(step));
    for (int i = 0; i < count; i++) {
      bits.put(offsets[i] - ticks[i] * step - leastJitter, width);
    }
    bits.align();
  }
}
