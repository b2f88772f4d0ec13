package io.infill.engine.compact;

import io.infill.engine.DataType;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.Deletions;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.Bundle;
import io.infill.tsfile.TimeIndex;
import java.util.function.IntPredicate;

/**
 * How much of a file is deleted, judged by its indexes alone.
 *
 * @param judgedAt the last deletion that was taken into account
 * @param touched whether any deletion may hide a point of it
 * @param total whether all of it is certainly hidden
 * @param share roughly how much of it is hidden, from 0 to 1
 */
record Decay(long judgedAt, boolean touched, boolean total, double share) {
  boolean isWorthPurging() {
    return total || share >= 0.5;
  }

  /** Takes the catalog of the manifest, which tells series from the unused ids among them. */
  static Decay of(DataFile file, Catalog catalog, Deletions deletions) {
    long appliedDeletion = file.lineage().appliedDeletion();
    if (appliedDeletion >= deletions.last() || deletions.forgotten() >= deletions.last()) {
      return new Decay(deletions.last(), false, false, 0);
    }
    TimeIndex index = file.exactIndex();
    // A band's ids include series that this file lacks. Telling them apart takes a read.
    Decay rough = of(index, id -> true, catalog, deletions, appliedDeletion);
    return rough.touched && !rough.total
        ? of(index, file.seriesIds(), catalog, deletions, appliedDeletion)
        : rough;
  }

  private static Decay of(
      TimeIndex index,
      IntPredicate inFile,
      Catalog catalog,
      Deletions deletions,
      long appliedDeletion) {
    DataType[] types = new DataType[Bundle.LANES];
    boolean touched = false;
    boolean total = true;
    double shares = 0;
    long series = 0;
    for (int entry = 0; entry < index.entryCount(); entry++) {
      // Series that were deleted from together share their tombstones, and so their verdict.
      Tombstones judged = Tombstones.NONE;
      Decay verdict = ofEntry(index, entry, judged, appliedDeletion);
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
          verdict = ofEntry(index, entry, judged, appliedDeletion);
        }
        touched |= verdict.touched;
        total &= verdict.total || (lanes & Bundle.bit((int) id)) == 0;
        shares += verdict.share;
        series++;
      }
    }
    return new Decay(deletions.last(), touched, total, shares / Math.max(1, series));
  }

  /** Weighs runs by their length, so that a stray point far away counts for no more than it is. */
  private static Decay ofEntry(
      TimeIndex index, int entry, Tombstones tombstones, long appliedDeletion) {
    boolean touched = false;
    boolean total = true;
    double hidden = 0;
    double length = 0;
    for (int run = 0; run < index.runCount(entry); run++) {
      long start = index.runStart(entry, run);
      long end = index.runEnd(entry, run);
      touched |= tombstones.firstIn(start, end, appliedDeletion) >= 0;
      total &= tombstones.hidesAll(start, end, appliedDeletion);
      hidden += tombstones.hiddenLength(start, end, appliedDeletion);
      length += Tombstones.length(start, end);
    }
    return new Decay(0, touched, total, hidden / length);
  }
}
