package io.infill.engine.collect;

/** Sorts indexes by their keys: stable, without boxing, and fast on long ascending stretches. */
public final class Order {
  private Order() {}

  public static boolean strictlyAscends(long[] keys) {
    for (int i = 1; i < keys.length; i++) {
      if (keys[i - 1] >= keys[i]) {
        return false;
      }
    }
    return true;
  }

  /** Returns the indexes of the keys, from that of the least to that of the greatest. */
  public static int[] of(long[] keys) {
    int[] order = new int[keys.length];
    int[] bounds = new int[keys.length + 2];
    int stretches = 0;
    for (int i = 0; i < keys.length; i++) {
      order[i] = i;
      if (i == 0 || keys[i - 1] > keys[i]) {
        bounds[stretches++] = i;
      }
    }
    bounds[stretches] = keys.length;
    sort(keys, order, new int[stretches > 1 ? keys.length : 0], bounds, 0, stretches);
    return order;
  }

  /** Merges the ascending stretches numbered [first, last). */
  private static void sort(
      long[] keys, int[] order, int[] scratch, int[] bounds, int first, int last) {
    if (last - first < 2) {
      return;
    }
    int half = (first + last) >>> 1;
    sort(keys, order, scratch, bounds, first, half);
    sort(keys, order, scratch, bounds, half, last);
    int from = bounds[first];
    int middle = bounds[half];
    int to = bounds[last];
    System.arraycopy(order, from, scratch, from, middle - from);
    for (int left = from, right = middle, at = from; left < middle; at++) {
      boolean takeRight = right < to && keys[order[right]] < keys[scratch[left]];
      order[at] = takeRight ? order[right++] : scratch[left++];
    }
  }
}
