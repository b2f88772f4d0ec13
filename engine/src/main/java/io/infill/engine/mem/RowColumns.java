package io.infill.engine.mem;

import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import java.util.Arrays;

/** Turns the rows of one bundle after another into columns, in arrays that it uses again. */
public final class RowColumns {
  private final Memtable memtable;
  private final PointBuffer[] columns = new PointBuffer[Bundle.LANES];
  private final long[][] times = new long[Bundle.LANES][];
  private final long[] appliedDeletions = new long[Bundle.LANES];
  private int texts;

  public RowColumns(Memtable memtable) {
    this.memtable = memtable;
    Arrays.setAll(columns, unused -> new PointBuffer());
  }

  /** Turns to a bundle, and returns the lanes that have rows. */
  public int load(int bundle) {
    int lanes = 0;
    texts = 0;
    for (RowTrack track = memtable.rows.tracks(bundle); track != null; track = track.next) {
      lanes |= load(track, track.countBelow(memtable.rowMark.slots()));
    }
    return lanes;
  }

  private int load(RowTrack track, int count) {
    long[] entries = track.entries;
    int some = 0;
    int all = count == 0 ? 0 : -1;
    for (int row = 0; row < count; row++) {
      some |= RowTrack.present(entries[2 * row + 1]);
      all &= RowTrack.present(entries[2 * row + 1]);
    }
    for (int left = some; left != 0; left &= left - 1) {
      int lane = Bundle.first(left);
      columns[lane].reserve(track.text ? ValueType.TEXT : ValueType.INT64, count);
      columns[lane].count = 0;
      appliedDeletions[lane] = track.appliedDeletion;
      // The lanes that are in every row share one array of times.
      times[lane] = columns[((all >>> lane) & 1) != 0 ? Bundle.first(all) : lane].times;
    }
    for (int row = 0; row < count; row++) {
      take(entries[2 * row], entries[2 * row + 1], track.text);
    }
    texts |= track.text ? some : 0;
    return some;
  }

  private void take(long time, long slots, boolean text) {
    long[] slab = memtable.rows.slab(slots);
    int start = RowStore.start(slots);
    for (int left = RowTrack.present(slots); left != 0; left &= left - 1) {
      int lane = Bundle.first(left);
      long slot = slab[start + Bundle.below(RowTrack.lanes(slots), lane)];
      PointBuffer column = columns[lane];
      int at = column.count++;
      times[lane][at] = time;
      if (text) {
        column.texts[at] = memtable.rows.text(slot);
      } else {
        column.values[at] = slot;
      }
    }
  }

  /** Returns a lane's points, deleted ones too; valid until the next load. */
  public SortedPoints points(int lane) {
    PointBuffer column = columns[lane];
    boolean text = ((texts >>> lane) & 1) != 0;
    return new SortedPoints(
        times[lane], text ? null : column.values, text ? column.texts : null, column.count);
  }

  /** Returns the last deletion that none of a lane's points is subject to. */
  public long appliedDeletion(int lane) {
    return appliedDeletions[lane];
  }
}
