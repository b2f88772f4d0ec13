package io.infill.engine.compact;

import io.infill.engine.StorageGroup;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.file.TimeIndex;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Tells when deleting what has expired would free a storage group's part of a file, or all but some
 * stray points of it. It remembers until when each file needs no other look. For one thread.
 */
final class Expiry {
  /** A group's part of a file: where it ends, and whether any of it is not deleted yet. */
  private static final class Part {
    long end = Long.MIN_VALUE;
    boolean live;
  }

  private List<StorageGroup> expiring = List.of();
  private Map<DataFile, Long> nextLooks = Map.of();

  /** Returns whether some group has lived out its time in a whole file, and is not yet deleted. */
  boolean isDue(List<DataFile> files, Catalog catalog, TombstoneMap deletions, long now) {
    List<StorageGroup> groups =
        catalog.groups().all().stream().filter(group -> group.ttl().isPresent()).toList();
    Map<DataFile, Long> known = groups.equals(expiring) ? nextLooks : Map.of();
    Map<DataFile, Long> looks = new HashMap<>();
    long latestLimit = catalog.groups().latestLiveFrom(now);
    boolean due = false;
    for (DataFile file : files) {
      long next = known.getOrDefault(file, Long.MIN_VALUE);
      if (!due && next <= now && file.entry().extent().minTime() < latestLimit) {
        next = nextLook(file, catalog, deletions, now);
        due = next <= now;
      }
      looks.put(file, next);
    }
    expiring = groups;
    nextLooks = looks;
    return due;
  }

  /** Returns when a part will have expired, or a run that reaches into the future has ended. */
  private static long nextLook(DataFile file, Catalog catalog, TombstoneMap deletions, long now) {
    TimeIndex index = file.exactIndex();
    IntPredicate inFile = null;
    Map<StorageGroup, Part> parts = new HashMap<>();
    long next = Long.MAX_VALUE;
    for (int entry = 0; entry < index.entryCount(); entry++) {
      // What a wrong clock or a forecast has put into the future must not hold the rest back.
      int run = index.runCount(entry) - 1;
      for (; run >= 0 && index.runEnd(entry, run) > now; run--) {
        next = Math.min(next, index.runEnd(entry, run));
      }
      for (long id = index.firstId(entry); run >= 0 && id <= index.lastId(entry); id++) {
        SeriesHandle series = catalog.find((int) id);
        StorageGroup group = series == null ? null : catalog.groupOf(series.deviceName());
        if (group != null && group.ttl().isPresent()) {
          inFile = inFile == null ? file.seriesIds() : inFile;
          if (inFile.test((int) id)) {
            long last = index.runEnd(entry, run);
            Part part = parts.computeIfAbsent(group, unused -> new Part());
            part.end = Math.max(part.end, last);
            part.live |=
                !deletions
                    .of((int) id)
                    .hidesAll(index.runStart(entry, 0), last, file.lineage().appliedDeletion());
          }
        }
      }
    }
    for (Map.Entry<StorageGroup, Part> entry : parts.entrySet()) {
      Part part = entry.getValue();
      long expired = part.end + entry.getKey().ttl().orElseThrow() + 1;
      next = part.live && expired > part.end ? Math.min(next, expired) : next;
    }
    return next;
  }
}
