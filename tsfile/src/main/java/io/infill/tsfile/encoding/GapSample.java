package io.infill.tsfile.encoding;

/** Tells how far apart some times usually are, from a few of their gaps. */
public final class GapSample {
  private static final int SAMPLES = 12;

  private final long[] sorted = new long[SAMPLES];

  /** The unsigned gap that one in so many sampled gaps lie below, among two or more times. */
  public long quantile(long[] times, int from, int to, int oneIn) {
    int stride = ((to - from) / SAMPLES) | 1;
    int size = 0;
    for (int i = from + 1; i < to && size < SAMPLES; i += stride) {
      long gap = times[i] - times[i - 1];
      int at = size++;
      for (; at > 0 && Long.compareUnsigned(sorted[at - 1], gap) > 0; at--) {
        sorted[at] = sorted[at - 1];
      }
      sorted[at] = gap;
    }
    return sorted[(size - 1) / oneIn];
  }
}
