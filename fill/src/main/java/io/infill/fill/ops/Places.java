package io.infill.fill.ops;

/**
 * Finds, for each row, how many entries of a stretch lie at or before it in the order of the
 * output. A plain merge would miss a branch at nearly every row, so there are two quicker ways.
 */
final class Places {
  private static final int LEAP = 6;

  /** Guessing ends at a miss that follows too soon on the others: each is due this many rows. */
  private static final int ROWS_PER_MISS = 8;

  private static final int FREE_MISSES = 4;

  private Places() {}

  /** Fills {@code found[from, to)}, given the place of the first of those rows. */
  static void find(Known known, int first, long[] keys, int from, int to, int[] found) {
    int row = guess(known, first, keys, from, to, found);
    if (row < to) {
      leap(known, row == from ? first : found[row - 1], keys, row, to, found);
    }
  }

  /**
   * Supposes that the entries go on at the distance last seen, and checks each guess. No row then
   * waits for the one before. Returns the row at which it gave up, or {@code to}.
   */
  private static int guess(Known known, int first, long[] keys, int from, int to, int[] found) {
    long[] entries = known.keys;
    long flip = known.flip;
    int size = known.size;
    int row = from;
    int base = first;
    for (int misses = 0; base > 0 && base < size; misses++) {
      long origin = entries[base - 1] ^ flip;
      long inverse = (1L << 62) / ((entries[base] ^ flip) - origin) + 1;
      for (; row < to; row++) {
        long key = keys[row] ^ flip;
        int place = base + (int) Math.multiplyHigh((key - origin) << 2, inverse);
        if (place < base
            || place >= size
            || (entries[place - 1] ^ flip) > key
            || (entries[place] ^ flip) <= key) {
          break;
        }
        found[row] = place;
      }
      if (row == to || misses > FREE_MISSES + (row - from) / ROWS_PER_MISS) {
        break;
      }
      base = walk(known, row == from ? base : found[row - 1], keys[row] ^ flip);
      found[row++] = base;
    }
    return row;
  }

  /** Counts the next few entries by the signs of their distances, which takes no branch. */
  private static void leap(Known known, int first, long[] keys, int from, int to, int[] found) {
    long[] entries = known.keys;
    long flip = known.flip;
    int place = first;
    int leapLimit = canLeap(known, keys[from], keys[to - 1]) ? known.size - LEAP : -1;
    for (int row = from; row < to; row++) {
      long key = keys[row] ^ flip;
      long past = 0;
      if (place <= leapLimit) {
        for (int i = 0; i < LEAP; i++) {
          past += (key - (entries[place + i] ^ flip)) >> 63;
        }
        place += LEAP + (int) past;
      }
      if (past == 0) {
        place = walk(known, place, key);
      }
      found[row] = place;
    }
  }

  private static int walk(Known known, int from, long flippedKey) {
    int place = from;
    while (place < known.size && (known.keys[place] ^ known.flip) <= flippedKey) {
      place++;
    }
    return place;
  }

  /** Returns whether no difference between a row's key and an entry's overflows. */
  private static boolean canLeap(Known known, long firstKey, long lastKey) {
    if (known.size == 0) {
      return false;
    }
    long least = Math.min(firstKey ^ known.flip, known.keys[0] ^ known.flip);
    long most = Math.max(lastKey ^ known.flip, known.keys[known.size - 1] ^ known.flip);
    return most - least >= 0;
  }
}
