package io.infill.engine.compact;

import io.infill.engine.DataType;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.TombstoneMap;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.value.Bundle;
import java.io.IOException;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * How much of a file is deleted.
 *
 * @param judgedAt the last deletion that was taken into account
 * @param touched whether any deletion may hide a point of it
 * @param total whether all of it is certainly hidden
 * @param share roughly what share of its bytes is hidden, from 0 to 1
 */
record Decay(long judgedAt, boolean touched, boolean total, double share) {
  private static final double PURGED_SHARE = 0.5;

  /** What a time index says: whether deletions hide anything that it covers, and whether all. */
  private record Reach(boolean touched, boolean total) {}

  boolean isWorthPurging() {
    return total || share >= PURGED_SHARE;
  }

  /**
   * Judges a file.
   *
   * @param catalog that of the manifest, which tells series from the unused ids among them
   * @param known an earlier verdict, which stands unless a later deletion touches the file
   */
  static Decay of(DataFile file, Catalog catalog, TombstoneMap deletions, @Nullable Decay known) {
    long last = deletions.last();
    long appliedDeletion = file.lineage().appliedDeletion();
    if (appliedDeletion >= last || deletions.forgotten() >= last) {
      return new Decay(last, false, false, 0);
    }
    if (known != null && known.judgedAt == last) {
      return known;
    }
    TimeIndex index = file.exactIndex();
    if (known != null && !reach(index, id -> true, catalog, deletions, known.judgedAt).touched) {
      return new Decay(last, known.touched, known.total, known.share);
    }
    Reach reach = reach(index, id -> true, catalog, deletions, appliedDeletion);
    if (reach.touched && !reach.total) {
      // A band's ids include series that this file lacks. Telling them apart takes a read.
      IntPredicate inFile = file.seriesIds();
      reach = reach(index, inFile, catalog, deletions, appliedDeletion);
      if (reach.touched && !reach.total) {
        return weighed(file, inFile, deletions);
      }
    }
    return new Decay(last, reach.touched, reach.total, reach.total ? 1 : 0);
  }

  private static Decay weighed(DataFile file, IntPredicate inFile, TombstoneMap deletions) {
    try {
      double share = new HiddenBytes(file, inFile, deletions).share(PURGED_SHARE);
      return new Decay(deletions.last(), true, false, share);
    } catch (IOException | FormatException e) {
      // A purge could not read it either. Damage stays, but a failed read is tried again.
      DiskFailures.warn("Cannot weigh what is deleted of", file.name(), e);
      boolean damaged = e instanceof FormatException;
      return new Decay(
          damaged ? deletions.last() : file.lineage().appliedDeletion(), true, false, 0);
    }
  }

  private static Reach reach(
      TimeIndex index,
      IntPredicate inFile,
      Catalog catalog,
      TombstoneMap deletions,
      long appliedDeletion) {
    DataType[] types = new DataType[Bundle.LANES];
    boolean touched = false;
    boolean total = true;
    for (int entry = 0; entry < index.entryCount() && (total || !touched); entry++) {
      // Series that were deleted from together share their tombstones, and so their verdict.
      Tombstones judged = Tombstones.NONE;
      Reach verdict = new Reach(false, false);
      int lanes = 0;
      for (long id = index.firstId(entry); id <= index.lastId(entry); id++) {
        if (id == index.firstId(entry) || Bundle.lane((int) id) == 0) {
          lanes = catalog.types(Bundle.of((int) id), types);
        }
        Tombstones tombstones = deletions.of((int) id);
        if (((lanes & Bundle.bit((int) id)) == 0 && tombstones.count() == 0)
            || !inFile.test((int) id)) {
          continue;
        }
        if (!tombstones.equals(judged)) {
          judged = tombstones;
          verdict = reachOfEntry(index, entry, judged, appliedDeletion);
        }
        touched |= verdict.touched;
        total &= verdict.total || (lanes & Bundle.bit((int) id)) == 0;
      }
    }
    return new Reach(touched, total);
  }

  private static Reach reachOfEntry(
      TimeIndex index, int entry, Tombstones tombstones, long appliedDeletion) {
    boolean touched = false;
    boolean total = true;
    for (int run = 0; run < index.runCount(entry); run++) {
      long start = index.runStart(entry, run);
      long end = index.runEnd(entry, run);
      touched |= tombstones.firstIn(start, end, appliedDeletion) >= 0;
      total &= tombstones.hidesAll(start, end, appliedDeletion);
    }
    return new Reach(touched, total);
  }
}
