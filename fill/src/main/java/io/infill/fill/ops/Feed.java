package io.infill.fill.ops;

/** Supplies the values that exist to a {@link GapFiller}, a stretch at a time. */
public abstract class Feed {
  /** The stretch in hand. */
  public final Known known;

  private boolean ended;

  /** Makes a feed that appends to a stretch. */
  protected Feed(Known known) {
    this.known = known;
  }

  /** Appends the next entries, if any, and returns whether more may follow. */
  protected abstract boolean extend();

  /**
   * Makes the stretch hold the neighbours of the rows from {@code from} on, and returns the row, at
   * most {@code to}, before which it does. Keys never go back, from call to call too.
   */
  public int cover(long[] keys, int from, int to) {
    while (!ended && !known.reaches(keys[from])) {
      known.dropBefore(known.size - 1);
      ended = !extend();
    }
    return ended ? to : known.firstPast(keys, from, to, known.keys[known.size - 1]);
  }

  /**
   * Makes the stretch hold {@code count} entries from an index on, unless the feed ends or the
   * stretch is full first, and one before them. Returns where that index has moved to.
   */
  public final int holdFrom(int index, int count) {
    if (ended || known.size - index >= count) {
      return index;
    }
    known.dropBefore(index - 1);
    int moved = Math.min(index, 1);
    while (!ended && known.size - moved < count && (known.size == moved || !known.isFull())) {
      ended = !extend();
    }
    return moved;
  }

  /** Returns whether the stretch holds the feed's last entry. */
  public final boolean hasEnded() {
    return ended;
  }
}
