package io.infill.tsfile;

/** Writes a page's times as {@link TimeRuns} or {@link TimeOffsets}, whichever is smaller. */
final class TimeEncoder {
  private final int[] starts;
  private final long[] offsets;
  private final PackingPlan line;

  TimeEncoder(int maxCount) {
    starts = new int[maxCount];
    offsets = new long[maxCount];
    line = new PackingPlan(Packed.LINE, maxCount);
  }

  /** Returns the encoding that it chose. */
  int write(long[] times, int from, int count, ByteWriter out) {
    boolean spanFits = times[from + count - 1] - times[from] >= 0;
    long step = count == 1 ? 1 : likelyStep(times, from, count);
    int runs = findRuns(times, from, count, step);
    if (!spanFits || runs > 1 + count / Packed.BLOCK) {
      long unit = spanFits ? commonUnit(times, from, count) : 1;
      for (int i = 0; i < count; i++) {
        long offset = times[from + i] - times[from];
        offsets[i] = unit == 1 ? offset : offset / unit;
      }
      int lineBytes = line.fit(offsets, 0, count);
      long lastOffset = times[from + starts[runs - 1]] - times[from];
      if (!spanFits || lineBytes < TimeRuns.size(count, runs, step, lastOffset)) {
        TimeOffsets.writeUnit(unit, out);
        line.write(offsets, 0, count, out);
        return Page.OFFSETS;
      }
    }
    TimeRuns.write(times, from, count, step, starts, runs, out);
    return Page.RUNS;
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
