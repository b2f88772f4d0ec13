package io.infill.fill.ops;

import io.infill.fill.Cells;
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
  private final List<FillLane> lanes = new ArrayList<>(1);
  private int[] places = new int[0];
  private final List<Cells> texts = new ArrayList<>(0);

  /** How many rows are written. */
  private int written;

  /** The bytes of text in the rows that are written and not yet released. */
  private long heldBytes;

  /** Makes an operator with no output yet. */
  public GapFiller(Feed feed) {
    this.feed = feed;
  }

  /** Adds an output column. */
  public void add(FillLane lane) {
    lanes.add(lane);
    if (lane.cells().type().isBytes()) {
      texts.add(lane.cells());
    }
  }

  /** Returns the feed. */
  public Feed feed() {
    return feed;
  }

  /** Writes the next rows to the start of each lane's cells. Keys and times are as in a stretch. */
  public void fill(long[] keys, long[] times, int count) {
    start(count);
    while (written < count) {
      advance(keys, times, count);
    }
  }

  void start(int count) {
    written = 0;
    heldBytes = 0;
    if (places.length < count) {
      places = new int[count];
    }
    for (FillLane lane : lanes) {
      lane.cells().reserve(count);
    }
  }

  /** Writes at least one row, and further ones while their texts fit. Returns how far it came. */
  int fillFrom(int row, long[] keys, long[] times, int count) {
    while (written < count && (written <= row || heldBytes < feed.known.mostBytes)) {
      advance(keys, times, count);
    }
    return written;
  }

  private void advance(long[] keys, long[] times, int count) {
    int to = feed.cover(keys, written, count);
    write(feed.known, keys, times, written, to);
    heldBytes += textBytes(written, to);
    written = to;
  }

  long heldBytes() {
    return heldBytes;
  }

  long textBytes(int from, int to) {
    long bytes = 0;
    for (int i = 0; i < texts.size(); i++) {
      Cells cells = texts.get(i);
      for (int row = from; row < to; row++) {
        bytes += cells.isNull(row) ? 0 : cells.bytes(row).length;
      }
    }
    return bytes;
  }

  /** Lets go of the texts in some rows that have been read. */
  void release(int from, int to) {
    heldBytes = to == written ? 0 : heldBytes - textBytes(from, to);
    for (Cells cells : texts) {
      for (int row = from; row < to; row++) {
        cells.setNull(row);
      }
    }
  }

  private void write(Known known, long[] keys, long[] times, int from, int to) {
    int place = known.firstPast(known.keys, 0, known.size, keys[from]);
    int end = place - 1 + to - from;
    boolean noGaps =
        place > 0 && end <= known.size && Arrays.equals(keys, from, to, known.keys, place - 1, end);
    boolean placed = false;
    for (FillLane lane : lanes) {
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
