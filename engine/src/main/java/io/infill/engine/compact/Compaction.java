package io.infill.engine.compact;

import io.infill.engine.folder.Store;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.Deletions;
import io.infill.tsfile.TimeIndex;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Runs compaction jobs until none is left. It sees only what the manifest holds: were it to apply a
 * deletion that is still in the log, a power cut could leave that deletion half done. For one
 * thread.
 */
public final class Compaction {
  private final Store store;
  private final long targetFileSize;
  private final BooleanSupplier stopping;
  private Map<DataFile, Decay> decay = Map.of();

  public Compaction(Store store, long targetFileSize, BooleanSupplier stopping) {
    this.store = store;
    this.targetFileSize = targetFileSize;
    this.stopping = stopping;
  }

  /** Returns the size of the late files and of the sequence files that are still to be merged. */
  public static long backlog(List<DataFile> files, long targetFileSize) {
    List<DataFile> fragments =
        files.stream().filter(file -> Plan.isFragment(file.entry(), targetFileSize)).toList();
    long layers = fragments.stream().map(file -> file.lineage().version()).distinct().count();
    return Store.bytesOf(files.stream().filter(file -> file.lineage().late()).toList())
        + (layers > 1 ? Store.bytesOf(fragments) : 0);
  }

  /** Does what pays now. */
  public void runWorthwhile() throws IOException {
    run(Plan.Goal.BACKGROUND);
  }

  /** Does all there is to do on the files so far; false if it was stopped first. */
  public boolean runToEnd() throws IOException {
    return run(
        new Plan.Goal(true, store.manifest().flushed(), store.manifest().deletions().last()));
  }

  private boolean run(Plan.Goal goal) throws IOException {
    do {
      try (Store.Durable durable = store.pin()) {
        judge(durable);
        Optional<Job> job = new Plan(durable, decay, targetFileSize, goal).next();
        if (job.isEmpty()) {
          forgetSpentDeletions(durable.deletions());
          return true;
        }
        job.get().run(store, durable.deletions(), targetFileSize, stopping);
      }
    } while (!stopping.getAsBoolean());
    return false;
  }

  private void judge(Store.Durable durable) throws IOException {
    Map<DataFile, Decay> judged = new HashMap<>();
    for (DataFile file : durable.files().files()) {
      Decay known = decay.get(file);
      if (known == null || known.judgedAt() != durable.deletions().last()) {
        known = Decay.of(file, durable.deletions());
      }
      judged.put(file, known);
    }
    decay = judged;
  }

  private void forgetSpentDeletions(Deletions deletions) throws IOException {
    long spent =
        decay.entrySet().stream()
            .filter(entry -> entry.getValue().touched())
            .mapToLong(entry -> entry.getKey().lineage().horizon())
            .min()
            .orElse(deletions.last());
    if (spent > deletions.forgotten()) {
      store.forgetDeletions(spent);
    }
  }

  /** Returns whether some series has lived out its time in a whole file, and is not yet deleted. */
  public boolean hasExpired(Catalog catalog, long now) throws IOException {
    try (Store.Durable durable = store.pin()) {
      long latestLimit = catalog.groups().latestLiveFrom(now);
      for (DataFile file : durable.files().files()) {
        if (file.entry().extent().maxTime() < latestLimit
            && hasExpired(file, catalog, durable.deletions(), now)) {
          return true;
        }
      }
      return false;
    }
  }

  private static boolean hasExpired(DataFile file, Catalog catalog, Deletions deletions, long now)
      throws IOException {
    TimeIndex index = file.exactIndex();
    long end = file.entry().extent().maxTime();
    for (int entry = 0; entry < index.entryCount(); entry++) {
      long last = index.runEnd(entry, index.runCount(entry) - 1);
      for (long id = index.firstId(entry); id <= index.lastId(entry); id++) {
        SeriesHandle series = catalog.find((int) id);
        if (series != null
            && end < catalog.liveFrom(series, now)
            && deletions.of(series.id()).covering(last, file.lineage().horizon()) < 0) {
          return true;
        }
      }
    }
    return false;
  }
}
