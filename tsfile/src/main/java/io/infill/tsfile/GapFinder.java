package io.infill.tsfile;

import java.util.Arrays;
import java.util.PriorityQueue;

/** Watches one series' times go by, in bounded memory, and finds the runs that they occupy. */
final class GapFinder {
  /** A gap is large from 2^3 to 2^4 times the usual step: its length has this many more bits. */
  private static final int LARGE_BITS = 4;

  private static final int SAMPLES = 16;

  /** The most points that count as few, and the most chunks that a series is cut into at gaps. */
  static final int FEW = 64;

  private record Gap(long before, long after) {
    long length() {
      return after - before;
    }
  }

  private final int maxRuns;
  private final boolean separatePoints;
  private final PriorityQueue<Gap> longest =
      new PriorityQueue<>((a, b) -> Long.compareUnsigned(a.length(), b.length()));

  /** About how many gaps have a length of each number of bits. */
  private final long[] widths = new long[65];

  /** The unsigned length that a gap must exceed to be among the longest. */
  private long bar;

  /** How many bits a gap needs to end a run, if the caller knows the series' step; else 0. */
  private int knownWidth;

  private long count;
  private long firstTime;
  private long lastTime;

  /** With {@code separatePoints}, a series of few points and no known step gets a run for each. */
  GapFinder(int maxRuns, boolean separatePoints) {
    this.maxRuns = maxRuns;
    this.separatePoints = separatePoints;
    clear();
  }

  void clear() {
    longest.clear();
    Arrays.fill(widths, 0);
    bar = maxRuns == 1 ? -1 : 0;
    count = 0;
    knownWidth = 0;
  }

  /** Makes every gap of four to eight times this unsigned step, or more, end a run. */
  void expectStep(long step) {
    knownWidth = Bits.width(step) + 3;
  }

  boolean isEmpty() {
    return count == 0;
  }

  long lastTime() {
    return lastTime;
  }

  /** Takes the next times, which must ascend; false if they don't. */
  boolean add(long[] times, int from, int to) {
    if (count == 0) {
      firstTime = times[from];
    } else if (times[from] <= lastTime) {
      return false;
    } else {
      widths[Bits.width(times[from] - lastTime)]++;
      offer(lastTime, times[from]);
    }
    int stride = ((to - from) / SAMPLES) | 1;
    for (int i = from + 1; i < to; i += stride) {
      widths[Bits.width(times[i] - times[i - 1])] += Math.min(stride, to - i);
    }
    for (int i = skipShort(times, from + 1, to); i < to; i = skipShort(times, i + 1, to)) {
      if (times[i] <= times[i - 1]) {
        return false;
      }
      offer(times[i - 1], times[i]);
    }
    count += to - from;
    lastTime = times[to - 1];
    return true;
  }

  /** The next index whose time is out of order or ends a gap above the bar, or {@code to}. */
  private int skipShort(long[] times, int from, int to) {
    long biasedBar = bar + Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      if (times[i] <= times[i - 1] || times[i] - times[i - 1] + Long.MIN_VALUE > biasedBar) {
        return i;
      }
    }
    return to;
  }

  private void offer(long before, long after) {
    if (after - before + Long.MIN_VALUE > bar + Long.MIN_VALUE) {
      keep(new Gap(before, after));
    }
  }

  private void keep(Gap gap) {
    if (longest.size() == maxRuns - 1) {
      longest.remove();
    }
    longest.add(gap);
    if (longest.size() == maxRuns - 1) {
      bar = longest.element().length();
    }
  }

  /** How many bits the length of a large gap has at least, judging by the median gap so far. */
  int largeWidth() {
    int median = 0;
    for (long below = widths[0]; 2 * below < count - 1; below += widths[median]) {
      median++;
    }
    return median + LARGE_BITS;
  }

  /** The start and the end of each run, in order. */
  long[] runs() {
    int minWidth = largeWidth();
    if (knownWidth > 0) {
      minWidth = Math.min(minWidth, knownWidth);
    } else if (separatePoints && count <= Math.min(maxRuns, FEW)) {
      minWidth = 0;
    }
    long[] bounds = new long[2 * longest.size() + 2];
    int size = 0;
    bounds[size++] = firstTime;
    bounds[size++] = lastTime;
    for (Gap gap : longest) {
      if (Bits.width(gap.length()) >= minWidth) {
        bounds[size++] = gap.before();
        bounds[size++] = gap.after();
      }
    }
    Arrays.sort(bounds, 0, size);
    return Arrays.copyOf(bounds, size);
  }
}
