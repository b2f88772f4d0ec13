package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.mem.BundleRow;
import io.infill.tsfile.value.Bundle;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the values of one row into its bundles. The writer keeps one, so that a row allocates
 * nothing on its way from the batch to the memtable.
 */
public final class RowBuffer {
  /** A wider row goes in several parts, so that finding a value's bundle stays quick. */
  private static final int MAX_BUNDLES = 64;

  private final @Nullable BundleRow[] open = new BundleRow[MAX_BUNDLES];
  private int count;
  private long time;

  // The series that each value of the write in hand is for.
  int[] ids = new int[Bundle.LANES];
  int[] offsets = new int[Bundle.LANES];
  DataType[] types = new DataType[Bundle.LANES];

  /** Takes what is read only to fetch it, so that the compiler keeps the reads. */
  long fetched;

  void reserve(int values) {
    if (ids.length < values) {
      ids = new int[2 * values];
      offsets = new int[2 * values];
      types = new DataType[2 * values];
    }
  }

  void start(long rowTime) {
    time = rowTime;
    count = 0;
  }

  void put(int id, long bits, ChangeSink out) {
    rowOf(id, false, out).values[Bundle.lane(id)] = bits;
  }

  void put(int id, byte[] text, ChangeSink out) {
    rowOf(id, true, out).texts[Bundle.lane(id)] = text;
  }

  private BundleRow rowOf(int id, boolean text, ChangeSink out) {
    for (int i = count - 1; i >= 0; i--) {
      BundleRow row = Objects.requireNonNull(open[i]);
      if (row.bundle == Bundle.of(id) && row.text == text) {
        row.lanes |= Bundle.bit(id);
        return row;
      }
    }
    if (count == MAX_BUNDLES) {
      finish(out);
    }
    BundleRow row = open[count];
    if (row == null) {
      row = open[count] = new BundleRow();
    }
    count++;
    row.bundle = Bundle.of(id);
    row.lanes = Bundle.bit(id);
    row.text = text;
    row.time = time;
    return row;
  }

  void finish(ChangeSink out) {
    for (int i = 0; i < count; i++) {
      BundleRow row = Objects.requireNonNull(open[i]);
      out.record(row);
      if (row.text) {
        Arrays.fill(row.texts, null);
      }
    }
    count = 0;
  }
}
