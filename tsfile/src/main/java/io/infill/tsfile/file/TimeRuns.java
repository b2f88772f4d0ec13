package io.infill.tsfile.file;

import io.infill.tsfile.io.SortedLongs;
import java.util.Arrays;

/** Gathers stretches of time, in any order, into a bounded number of runs that cover them all. */
public final class TimeRuns {
  private final int most;
  private long[] starts = new long[4];
  private long[] ends = new long[4];
  private int size;

  public TimeRuns(int most) {
    this.most = most;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  /** Adds [start, end], joined to the stretch before if the unsigned gap to it is tolerated. */
  public void add(long start, long end, long tolerance) {
    int last = size - 1;
    if (size > 0
        && end >= starts[last]
        && (start <= ends[last] || Long.compareUnsigned(start - ends[last], tolerance) <= 0)) {
      starts[last] = Math.min(starts[last], start);
      ends[last] = Math.max(ends[last], end);
      return;
    }
    if (size > 2L * most + 32) {
      settle();
    }
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
    }
    starts[size] = start;
    ends[size++] = end;
  }

  /** Returns the start and the end of each run, in order, and starts again. */
  public long[] take() {
    settle();
    long[] bounds = new long[2 * size];
    for (int run = 0; run < size; run++) {
      bounds[2 * run] = starts[run];
      bounds[2 * run + 1] = ends[run];
    }
    size = 0;
    return bounds;
  }

  private void settle() {
    // Sorted apart, the starts and ends still cover the same times.
    Arrays.sort(starts, 0, size);
    Arrays.sort(ends, 0, size);
    join(0, 0);
    if (size > most) {
      long[] gaps = new long[size - 1];
      Arrays.setAll(gaps, run -> starts[run + 1] - ends[run] + Long.MIN_VALUE);
      Arrays.sort(gaps);
      int lastJoined = size - most - 1;
      int ties = SortedLongs.floor(gaps, 0, gaps.length, gaps[lastJoined]) - lastJoined;
      join(gaps[lastJoined] - Long.MIN_VALUE, ties);
    }
  }

  /** Closes the gaps of up to an unsigned length, but for so many of just that length. */
  private void join(long bar, int tiesToKeep) {
    int kept = Math.min(size, 1);
    for (int run = 1, ties = tiesToKeep; run < size; run++) {
      long end = ends[kept - 1];
      int order = starts[run] <= end ? -1 : Long.compareUnsigned(starts[run] - end, bar);
      if (order > 0 || (order == 0 && ties-- > 0)) {
        starts[kept++] = starts[run];
      }
      ends[kept - 1] = ends[run];
    }
    size = kept;
  }
}
