package io.infill.tsfile.encoding;

import io.infill.tsfile.io.ByteWriter;

/** Writes a page's times as the smallest kind of {@link TimeColumn}. */
public final class TimeEncoder {
  private final int[] starts;
  private final long[] offsets;
  private final PackingPlan line;
  private final TickPlan ticks;

  public TimeEncoder(int maxCount) {
    starts = new int[maxCount];
    offsets = new long[maxCount];
    line = new PackingPlan(Packed.LINE, maxCount);
    ticks = new TickPlan(maxCount);
  }

  /** Returns the encoding that it chose. */
  public int write(long[] times, int from, int count, ByteWriter out) {
    if (count == 1) {
      return TimeColumn.SINGLE;
    }
    boolean spanFits = times[from + count - 1] - times[from] >= 0;
    long step = likelyStep(times, from, count);
    int runs = findRuns(times, from, count, step);
    if (!spanFits || runs > 1 + count / Packed.BLOCK) {
      long unit = spanFits ? commonUnit(times, from, count) : 1;
      for (int i = 0; i < count; i++) {
        long offset = times[from + i] - times[from];
        offsets[i] = unit == 1 ? offset : offset / unit;
      }
      int lineBytes = line.fit(offsets, 0, count);
      long lastOffset = times[from + starts[runs - 1]] - times[from];
      int evenBytes = spanFits ? EvenTimes.size(count, runs, step, lastOffset) : Integer.MAX_VALUE;
      if (spanFits && ticks.fit(offsets, count, unit) < Math.min(lineBytes, evenBytes)) {
        ticks.write(offsets, count, out);
        return TimeColumn.TICKS;
      }
      if (lineBytes < evenBytes) {
        OffsetTimes.writeUnit(unit, out);
        line.write(offsets, 0, count, out);
        return TimeColumn.OFFSETS;
      }
    }
    EvenTimes.write(times, from, count, step, starts, runs, out);
    return TimeColumn.EVEN;
  }

  /** The gap that wins a majority vote among a sample. */
  private static long likelyStep(long[] times, int from, int count) {
    long step = 0;
    int lead = 0;
    for (int i = from + 1; i < from + count; i += (count / 16) | 1) {
      long gap = times[i] - times[i - 1];
      if (lead == 0) {
        step = gap;
      }
      lead += gap == step ? 1 : -1;
    }
    return step;
  }

  private int findRuns(long[] times, int from, int count, long step) {
    int runs = 1;
    for (int i = 1; i < count; i++) {
      if (times[from + i] - times[from + i - 1] != step) {
        starts[runs++] = i;
      }
    }
    return runs;
  }

  /** The greatest common divisor of the gaps. */
  private static long commonUnit(long[] times, int from, int count) {
    long unit = 0;
    for (int i = from + 1; i < from + count && unit != 1; i++) {
      long other = times[i] - times[i - 1];
      while (other != 0) {
        long rest = unit % other;
        unit = other;
        other = rest;
      }
    }
    return unit;
  }
}
