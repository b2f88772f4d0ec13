package io.infill.fill.ops;

import java.util.List;

/**
 * Fills some rows a slice at a time, so that large texts are never all in memory. Rows without
 * large texts are one slice. A slice's cells keep their places, and last until the next is made.
 */
public final class TextSlices {
  /** The most bytes of text in a slice, unless it is one row. */
  public static final int MOST_BYTES = 8 << 20;

  private final List<GapFiller> fillers;
  private long[] keys = {};
  private long[] times = {};
  private int count;
  private int from;
  private int to;

  /** Makes slices of what these operators write. */
  public TextSlices(List<GapFiller> fillers) {
    this.fillers = fillers;
  }

  /** Starts on new rows, once all slices of those before have been made. */
  public void start(long[] rowKeys, long[] rowTimes, int rows) {
    for (GapFiller filler : fillers) {
      filler.release(from, to);
      filler.start(rows);
    }
    keys = rowKeys;
    times = rowTimes;
    count = rows;
    from = to = 0;
  }

  /** Fills the next slice, unless no row is left. */
  public boolean next() {
    if (to == count) {
      return false;
    }
    int end = count;
    long held = 0;
    for (GapFiller filler : fillers) {
      filler.release(from, to);
      end = Math.min(end, filler.fillFrom(to, keys, times, count));
      held += filler.heldBytes();
    }
    from = to;
    to = held > MOST_BYTES ? fitting(end) : end;
    return true;
  }

  /** A fill repeats one text at no cost to us, but whoever copies the rows pays for each. */
  private int fitting(int end) {
    long bytes = 0;
    for (int row = from; row < end; row++) {
      for (GapFiller filler : fillers) {
        bytes += filler.textBytes(row, row + 1);
      }
      if (bytes > MOST_BYTES) {
        return Math.max(from + 1, row);
      }
    }
    return end;
  }

  /** Returns the first row of the slice. */
  public int from() {
    return from;
  }

  /** Returns the row after the slice. */
  public int to() {
    return to;
  }

  /** Returns the times of all the rows. */
  public long[] times() {
    return times;
  }
}
