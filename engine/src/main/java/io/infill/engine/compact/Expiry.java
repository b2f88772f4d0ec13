package io.infill.engine.compact;

import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.Deletions;
import io.infill.tsfile.TimeIndex;
import java.util.List;
import java.util.function.IntPredicate;

/** Tells when deleting what has expired would free a file, or all but some stray points of it. */
final class Expiry {
  private Expiry() {}

  /** Returns whether some series has lived out its time in a whole file, and is not yet deleted. */
  static boolean isDue(List<DataFile> files, Catalog catalog, Deletions deletions, long now) {
    long latestLimit = catalog.groups().latestLiveFrom(now);
    for (DataFile file : files) {
      if (file.entry().extent().minTime() < latestLimit) {
        TimeIndex index = file.exactIndex();
        long end = Long.MIN_VALUE;
        for (int entry = 0; entry < index.entryCount(); entry++) {
          end = Math.max(end, endBy(now, index, entry));
        }
        if (end < latestLimit && isDue(file, index, end, catalog, deletions, now)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isDue(
      DataFile file, TimeIndex index, long end, Catalog catalog, Deletions deletions, long now) {
    IntPredicate inFile = file.seriesIds();
    for (int entry = 0; entry < index.entryCount(); entry++) {
      long last = endBy(now, index, entry);
      for (long id = index.firstId(entry); id <= index.lastId(entry); id++) {
        SeriesHandle series =
            index.runStart(entry, 0) > now || !inFile.test((int) id)
                ? null
                : catalog.find((int) id);
        if (series != null
            && end < catalog.liveFrom(series.deviceName(), now)
            && deletions.of(series.id()).covering(last, file.lineage().appliedDeletion()) < 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns where an entry ends, leaving out what a wrong clock has put into the future. */
  private static long endBy(long now, TimeIndex index, int entry) {
    for (int run = index.runCount(entry) - 1; run >= 0; run--) {
      if (index.runStart(entry, run) <= now) {
        return index.runEnd(entry, run);
      }
    }
    return Long.MIN_VALUE;
  }
}
