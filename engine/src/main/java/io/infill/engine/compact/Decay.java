package io.infill.engine.compact;

import io.infill.engine.store.DataFile;
import io.infill.engine.store.Deletions;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.TimeIndex;
import java.io.IOException;

/**
 * How much of a file is deleted, judged by its time index alone.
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

  static Decay of(DataFile file, Deletions deletions) throws IOException {
    long horizon = file.lineage().horizon();
    if (horizon >= deletions.last() || deletions.forgotten() >= deletions.last()) {
      return new Decay(deletions.last(), false, false, 0);
    }
    TimeIndex index = file.exactIndex();
    boolean touched = false;
    boolean total = true;
    double shares = 0;
    for (int entry = 0; entry < index.entryCount(); entry++) {
      int runs = index.runCount(entry);
      for (long id = index.firstId(entry); id <= index.lastId(entry); id++) {
        Tombstones tombstones = deletions.of((int) id);
        for (int run = 0; run < runs; run++) {
          long start = index.runStart(entry, run);
          long end = index.runEnd(entry, run);
          touched |= tombstones.firstIn(start, end, horizon) >= 0;
          total &= tombstones.hidesAll(start, end, horizon);
        }
        shares +=
            tombstones.hiddenShare(
                index.runStart(entry, 0), index.runEnd(entry, runs - 1), horizon);
      }
    }
    return new Decay(deletions.last(), touched, total, shares / file.reader().seriesCount());
  }
}
