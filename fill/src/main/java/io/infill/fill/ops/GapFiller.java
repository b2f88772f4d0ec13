package io.infill.fill.ops;

import java.util.ArrayList;
import java.util.List;

/**
 * The one gap-filling operator: a merge of the rows that are wanted with the values that exist.
 *
 * <p>The rows are never buffered while a gap waits for its end. The feed runs ahead to the next
 * value instead, so memory does not depend on the length of a gap, in either order. Instants,
 * windows, stored rows and grids differ only in their rows and their feeds.
 */
public final class GapFiller {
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
      place(feed.known, keys, from, to);
      for (Lane lane : lanes) {
        lane.write(feed.known, places, keys, times, from, to);
      }
      from = to;
    }
  }

  /** Finds, for each row, how many entries lie at or before it in the order of the output. */
  private void place(Known known, long[] keys, int from, int to) {
    long[] entries = known.keys;
    long flip = known.flip;
    int size = known.size;
    int[] found = places;
    int place = known.firstPast(entries, 0, size, keys[from]);
    for (int row = from; row < to; row++) {
      long key = keys[row] ^ flip;
      while (place < size && (entries[place] ^ flip) <= key) {
        place++;
      }
      found[row] = place;
    }
  }
}
