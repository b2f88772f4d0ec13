package io.infill.benchmark.store;

/** Interpolation for the plain arrays, and for the peers that have none of their own. */
public final class Lines {
  private Lines() {}

  /** Returns the value at a time on the line through two points, which may be the same point. */
  public static double at(long time, long time0, double value0, long time1, double value1) {
    return time == time0 ? value0 : value0 + (value1 - value0) * (time - time0) / (time1 - time0);
  }

  /** Puts each NaN that has a number on both sides on the line between them. */
  public static void bridge(double[] values) {
    int before = -1;
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        for (int gap = before + 1; before >= 0 && gap < i; gap++) {
          values[gap] = at(gap, before, values[before], i, values[i]);
        }
        before = i;
      }
    }
  }
}
