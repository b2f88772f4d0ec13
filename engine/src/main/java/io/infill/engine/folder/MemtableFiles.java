package io.infill.engine.folder;

import io.infill.engine.DataType;
import io.infill.engine.mem.MemorySeries;
import io.infill.engine.mem.RowColumns;
import io.infill.engine.mem.SortedPoints;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.StoredTypes;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FileSet;
import io.infill.engine.store.FileSink;
import io.infill.engine.store.TombstoneMap;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import io.infill.tsfile.write.PageCutter;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a memtable as sequence and unsequence files, which it holds until it is closed. */
final class MemtableFiles implements Closeable {
  private final DatabaseState.Frozen frozen;
  private final TombstoneMap deletions;
  private final FileSink sequence;
  private final FileSink late;
  private final RowColumns rows;
  private final PointBuffer view = new PointBuffer();

  /** Takes the deletions to apply: those of the frozen memtable, or later ones that are durable. */
  MemtableFiles(
      DatabaseState.Frozen frozen,
      TombstoneMap deletions,
      FileSink.Target target,
      long targetFileSize) {
    this.frozen = frozen;
    this.deletions = deletions;
    long newestLog = frozen.memtable().logNumber();
    long appliedDeletion = frozen.deletions().last();
    int ids = frozen.catalog().nextId();
    // Twice the target, so that an ordinary flush is not cut into a full file and a scrap.
    long limit = targetFileSize > Long.MAX_VALUE / 2 ? targetFileSize : 2 * targetFileSize;
    sequence =
        new FileSink(
            target, new FileEntry.Lineage(false, newestLog, 0, appliedDeletion), limit, ids);
    late =
        new FileSink(
            target, new FileEntry.Lineage(true, newestLog, 0, appliedDeletion), limit, ids);
    rows = new RowColumns(frozen.memtable());
  }

  /**
   * Writes and syncs the files, and raises the marks to cover them; see {@link HighWater#split}.
   */
  List<DataFile> write(HighWater marks, FileSet earlier, long farFuture) throws IOException {
    PageCutter punctualPages = sequence.newCutter();
    PageCutter latePages = late.newCutter();
    DataType[] types = new DataType[Bundle.LANES];
    for (int bundle : frozen.memtable().bundles()) {
      int inRows = rows.load(bundle);
      for (int left = frozen.catalog().types(bundle, types); left != 0; left &= left - 1) {
        int lane = Bundle.first(left);
        int id = Bundle.id(bundle, lane);
        SortedPoints points = livePoints(id, ((inRows >>> lane) & 1) != 0);
        if (points != null && points.count() > 0) {
          ValueType type = StoredTypes.of(types[lane]);
          HighWater.Split split = marks.split(id, points, earlier, farFuture);
          if (split.lateEnd() > 0) {
            latePages.add(id, type, split.late().viewIn(view), 0, split.lateEnd(), stepOf(split));
          }
          SortedPoints punctual = split.sequence();
          punctualPages.add(
              id, type, punctual.viewIn(view), split.sequenceStart(), punctual.count(), 0);
        }
      }
      latePages.writeBundle();
      punctualPages.writeBundle();
    }
    marks.endFlush(frozen.catalog());
    List<DataFile> files = new ArrayList<>(sequence.finish());
    files.addAll(late.finish());
    return files;
  }

  private @Nullable SortedPoints livePoints(int id, boolean hasRows) {
    Tombstones deleted = deletions.of(id);
    MemorySeries others = frozen.memtable().series(id);
    SortedPoints newer = others == null ? null : others.live(deleted);
    if (!hasRows) {
      return newer;
    }
    SortedPoints older =
        rows.points(Bundle.lane(id)).without(deleted, rows.appliedDeletion(Bundle.lane(id)));
    return newer == null ? older : older.overlaidWith(newer);
  }

  /** Returns how far apart the punctual points are, or 0 if there are too few to tell. */
  private static long stepOf(HighWater.Split split) {
    SortedPoints punctual = split.sequence();
    int steps = punctual.count() - split.sequenceStart() - 1;
    return steps <= 0
        ? 0
        : Long.divideUnsigned(punctual.lastTime() - punctual.time(split.sequenceStart()), steps);
  }

  @Override
  public void close() throws IOException {
    try (late) {
      sequence.close();
    }
  }
}
