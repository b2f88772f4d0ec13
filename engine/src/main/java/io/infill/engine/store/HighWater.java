package io.infill.engine.store;

import io.infill.tsfile.TimeIndex;
import java.util.Arrays;
import java.util.BitSet;

/**
 * For each series, a time that nothing in its files is later than. A flush puts what is later into
 * the sequence store and the rest into the unsequence store. So no two sequence files hold the same
 * point, and a point in an unsequence file is newer than its twin in a sequence file.
 */
public final class HighWater {
  private final BitSet known = new BitSet();
  private long[] times = new long[16];

  public boolean has(int series) {
    return known.get(series);
  }

  public long of(int series) {
    return times[series];
  }

  /** Raises the marks of the series below {@code idLimit} to cover a file. */
  public void cover(TimeIndex index, int idLimit) {
    for (int entry = 0; entry < index.entryCount(); entry++) {
      long end = index.runEnd(entry, index.runCount(entry) - 1);
      for (int id = index.firstId(entry); id <= index.lastId(entry) && id < idLimit; id++) {
        if (id >= times.length) {
          times = Arrays.copyOf(times, Math.max(id + 1, times.length + times.length / 2));
        }
        times[id] = has(id) ? Math.max(times[id], end) : end;
        known.set(id);
      }
    }
  }
}
