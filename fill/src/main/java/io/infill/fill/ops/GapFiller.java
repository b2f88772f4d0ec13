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
        Places.find(known, place, keys, from, to, places);
        placed = true;
      }
      lane.write(known, places, keys, times, from, to);
    }
  }
}
