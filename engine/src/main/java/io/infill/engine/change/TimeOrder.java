package io.infill.engine.change;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sorts row numbers by time: stable, without boxing, and near linear on nearly sorted rows. */
final class TimeOrder {
  private TimeOrder() {}

  /** Returns the rows in time order, or null if their times strictly ascend already. */
  static int @Nullable [] of(long[] times) {
    int row = 1;
    while (row < times.length && times[row - 1] < times[row]) {
      row++;
    }
    if (row >= times.length) {
      return null;
    }
    int[] order = new int[times.length];
    Arrays.setAll(order, i -> i);
    sort(times, order, new int[times.length], 0, times.length);
    return order;
  }

  private static void sort(long[] times, int[] order, int[] scratch, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    sort(times, order, scratch, from, middle);
    sort(times, order, scratch, middle, to);
    if (times[order[middle - 1]] <= times[order[middle]]) {
      return;
    }
    System.arraycopy(order, from, scratch, from, middle - from);
    for (int left = from, right = middle, at = from; left < middle; at++) {
      boolean takeRight = right < to && times[order[right]] < times[scratch[left]];
      order[at] = takeRight ? order[right++] : scratch[left++];
    }
  }
}
