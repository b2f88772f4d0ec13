package io.infill.tsfile.io;

/** Search in sorted arrays. */
public final class SortedLongs {
  private SortedLongs() {}

  /** The last index in [from, to) whose value is at most the key, or {@code from - 1}. */
  public static int floor(long[] sorted, int from, int to, long key) {
    int found = from - 1;
    for (int candidates = to - from + 1; candidates > 1; ) {
      int half = candidates >>> 1;
      found += half & ~Bits.belowMask(key, sorted[found + half]);
      candidates -= half;
    }
    return found;
  }
}
