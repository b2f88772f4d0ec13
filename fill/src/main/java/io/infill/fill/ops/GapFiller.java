package io.infill.fill.ops;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The one gap-filling operator: a merge of the rows that are wanted with the values that exist.
 *
 * <p>The rows are never buffered while a gap waits for its end. The feed runs ahead to the next
 * value instead, so memory does not depend on the length of a gap, in either order. Instants,
 * windows, stored rows and grids differ only in their rows and their feeds.
 */
public final class GapFiller {
  private static final int LEAP = 6;

  private final Feed feed;
  private final List<Lane> lanes = new ArrayList<>(1);
  private int[] places = new int[0];

  /** Makes an operator with no output yet. */
  public GapFiller(Feed feed) {
    this.feed = feed;
  }

  /** Adds an output column. */
  public void add(Lane lane) {
    lanes.add(lane);
  }

  /** Returns the feed. */
  public Feed feed() {
    return feed;
  }

  /** Writes the next rows to the start of each lane's cells. Keys and times are as in a stretch. */
  public void fill(long[] keys, long[] times, int count) {
    if (places.length < count) {
      places = new int[count];
    }
    for (Lane lane : lanes) {
      lane.cells().reserve(count);
    }
    for (int from = 0; from < count; ) {
      int to = feed.cover(keys, from, count);
      write(feed.known, keys, times, from, to);
      from = to;
    }
  }

  private void write(Known known, long[] keys, long[] times, int from, int to) {
    int place = known.firstPast(known.keys, 0, known.size, keys[from]);
    int end = place - 1 + to - from;
    boolean noGaps =
        place > 0 && end <= known.size && Arrays.equals(keys, from, to, known.keys, place - 1, end);
    boolean placed = false;
    for (Lane lane : lanes) {
      if (noGaps && lane.isPlain(known)) {
        lane.cells().setBits(from, known.values[lane.column()], place - 1, end);
        continue;
      }
      if (!placed) {
        place(known, place, keys, from, to);
        placed = true;
      }
      lane.write(known, places, keys, times, from, to);
    }
  }

  /** Finds, for each row, how many entries lie at or before it in the order of the output. */
  private void place(Known known, int first, long[] keys, int from, int to) {
    long[] entries = known.keys;
    long flip = known.flip;
    int size = known.size;
    int[] found = places;
    int place = first;
    int leapLimit = canLeap(known, keys[from], keys[to - 1]) ? size - LEAP : -1;
    for (int row = from; row < to; row++) {
      long key = keys[row] ^ flip;
      // How many entries a row passes cannot be predicted, so the first few are counted by sign.
      if (place <= leapLimit) {
        long past = 0;
        for (int i = 0; i < LEAP; i++) {
          past += (key - (entries[place + i] ^ flip)) >> 63;
        }
        place += LEAP + (int) past;
        if (past != 0) {
          found[row] = place;
          continue;
        }
      }
      while (place < size && (entries[place] ^ flip) <= key) {
        place++;
      }
      found[row] = place;
    }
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
