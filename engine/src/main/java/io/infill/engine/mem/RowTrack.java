package io.infill.engine.mem;

import io.infill.tsfile.value.Bundle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The rows that some lanes of a bundle have in a {@link RowStore}, in ascending time. Each has two
 * entries: its time, and where its slots lie. A lane belongs to at most one track.
 *
 * <p>A row has a slot for each lane that the track had by then. If the row lacks a lane's value,
 * the slot holds the place of the last row that has one, or -1; so a rare sensor is found at once.
 */
final class RowTrack {
  private static final VarHandle COUNT;

  static {
    try {
      COUNT = MethodHandles.lookup().findVarHandle(RowTrack.class, "count", int.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Track has no count", e);
    }
  }

  /** The next track of the same bundle. */
  final @Nullable RowTrack next;

  volatile boolean text;
  volatile long[] entries = new long[4];
  volatile int lanes;

  /** The last deletion before its first row. No later row goes where a later deletion reaches. */
  volatile long appliedDeletion;

  /** The latest time that such a deletion reaches. Only the writer sees it. */
  long deletedThrough = Long.MIN_VALUE;

  private volatile int count;

  RowTrack(@Nullable RowTrack next) {
    this.next = next;
  }

  /** Prepares for a first row. A refused batch may have had these lanes, for other series. */
  void start(boolean ofTexts, long lastDeletion) {
    text = ofTexts;
    appliedDeletion = lastDeletion;
    deletedThrough = Long.MIN_VALUE;
  }

  static long slots(int address, int present, int lanes) {
    return ((long) address << 32) | ((long) present << Bundle.LANES) | lanes;
  }

  static int address(long slots) {
    return (int) (slots >>> 32);
  }

  static int present(long slots) {
    return (int) slots >>> Bundle.LANES;
  }

  static int lanes(long slots) {
    return (int) slots & 0xFFFF;
  }

  int count() {
    return count;
  }

  /** Publishes the entries written so far, without the full fence of a volatile write. */
  void setCount(int rows) {
    COUNT.setRelease(this, rows);
  }

  /** Returns how many rows have their slots below an address. */
  int countBelow(int end) {
    int high = count;
    long[] rows = entries;
    int low = high > 0 && address(rows[2 * high - 1]) < end ? high : 0;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (address(rows[2 * middle + 1]) < end) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
