package io.infill.engine.mem;

import io.infill.engine.collect.Heap;
import io.infill.engine.collect.IdMap;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.value.Bundle;
import org.jspecify.annotations.Nullable;

/**
 * The only way to change a memtable. Starting an edit drops whatever was added beyond the version
 * that it starts on, and ends the edits before it. For the one thread whose turn it is to write.
 */
public final class MemtableEdit {
  private final Memtable start;
  private final RowStore rows;
  private IdMap<MemorySeries> series;
  private long seriesBytes;
  private long earliest;

  /** The result so far, unless there are changes since. */
  private @Nullable Memtable result;

  public MemtableEdit(Memtable start) {
    this.start = start;
    rows = start.rows;
    series = start.series;
    seriesBytes = start.seriesBytes;
    earliest = start.earliest();
    result = start;
    rows.cutAt(start.rowMark);
  }

  /** Returns the memtable with the changes so far. */
  public Memtable result() {
    if (result == null) {
      result = new Memtable(start.logNumber(), rows, rows.mark(), series, seriesBytes, earliest);
    }
    return result;
  }

  /** Reads where the next rows of some bundles will go, and returns a number that means nothing. */
  public long fetch(int[] bundles, int count) {
    long[][] lists = new long[count][];
    for (int i = 0; i < count; i++) {
      RowTrack track = rows.tracks(bundles[i]);
      lists[i] = track == null ? null : track.entries;
      bundles[i] = track == null ? 0 : track.count();
    }
    long read = 0;
    for (int i = 0; i < count; i++) {
      read += lists[i] == null ? 0 : lists[i][Math.min(2 * bundles[i], lists[i].length - 1)];
    }
    return read;
  }

  /** Adds a row, which comes after these deletions. */
  public void add(BundleRow row, TombstoneMap deletions) {
    result = null;
    earliest = Math.min(earliest, row.time);
    if (rows.tryAdd(row, deletions.last())) {
      return;
    }
    long[] time = {row.time};
    for (int left = row.lanes; left != 0; left &= left - 1) {
      int lane = Bundle.first(left);
      add(
          Bundle.id(row.bundle, lane),
          row.text
              ? new SortedPoints(time, null, new byte[][] {row.texts[lane]}, 1)
              : new SortedPoints(time, new long[] {row.values[lane]}, null, 1),
          deletions);
    }
  }

  /** Adds points, which must be at least one. */
  public void add(int id, SortedPoints points, TombstoneMap deletions) {
    earliest = Math.min(earliest, points.time(0));
    rows.noteElsewhere(Bundle.of(id), points.lastTime());
    MemorySeries before = series.get(id);
    replace(
        id,
        before,
        before == null
            ? MemorySeries.of(points, deletions.last())
            : before.with(points, deletions.of(id), deletions.last()));
    byte[][] texts = points.texts();
    for (int i = 0; texts != null && i < points.count(); i++) {
      seriesBytes += Heap.ofBytes(texts[i].length);
    }
  }

  /** Is told how far a deletion reaches. Its tombstone hides the points, as it does in files. */
  public void noteDeleted(int id, long to) {
    rows.noteDeleted(Bundle.of(id), to);
  }

  /** Lets go of a series whose points are all deleted. */
  public void drop(int id) {
    replace(id, series.get(id), null);
  }

  private void replace(int id, @Nullable MemorySeries before, @Nullable MemorySeries after) {
    result = null;
    seriesBytes += (after == null ? 0 : after.bytes()) - (before == null ? 0 : before.bytes());
    series = series.with(id, after);
  }
}
