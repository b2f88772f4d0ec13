package io.infill.engine.compact;

import io.infill.engine.InfillException;
import io.infill.engine.folder.DurableStore;
import io.infill.engine.io.Ballast;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.TombstoneMap;
import io.infill.tsfile.io.FormatException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Runs compaction jobs until none is left. It sees only what the manifest holds: were it to apply a
 * deletion that is still in an unsynced log, a power cut could leave that deletion half done. For
 * one thread.
 */
public final class Compaction {
  private final DurableStore store;
  private final Ballast ballast;
  private final long targetFileSize;
  private final BooleanSupplier stopping;
  private final Expiry expiry = new Expiry();
  private Map<DataFile, Decay> decay = Map.of();

  /** The numbers of the files in which a job has met damage. */
  private final Set<Long> damaged = new HashSet<>();

  public Compaction(
      DurableStore store, Ballast ballast, long targetFileSize, BooleanSupplier stopping) {
    this.store = store;
    this.ballast = ballast;
    this.targetFileSize = targetFileSize;
    this.stopping = stopping;
  }

  /** Returns the size of the late files and of the sequence files that are still to be merged. */
  public static long backlog(List<DataFile> files, long targetFileSize) {
    List<DataFile> fragments =
        files.stream()
            .filter(file -> CompactionPlan.isFragment(file.entry(), targetFileSize))
            .toList();
    long layers = fragments.stream().map(file -> file.lineage().newestLog()).distinct().count();
    return DurableStore.bytesOf(files.stream().filter(file -> file.lineage().late()).toList())
        + (layers > 1 ? DurableStore.bytesOf(fragments) : 0);
  }

  /** Returns how many flushes have left small files that are not merged yet. */
  public static long unmergedFlushes(List<DataFile> files, long targetFileSize) {
    return files.stream()
        .filter(file -> file.lineage().merges() == 0)
        .filter(
            file ->
                file.lineage().late() || CompactionPlan.isFragment(file.entry(), targetFileSize))
        .map(file -> file.lineage().newestLog())
        .distinct()
        .count();
  }

  /** Does what pays now; false if it was stopped, or asked to pause between two jobs. */
  public boolean runWorthwhile(BooleanSupplier pause) throws IOException {
    return run(CompactionPlan.Goal.BACKGROUND, pause);
  }

  /** Does all there is to do on the files so far; false if it was stopped first. */
  public boolean runToEnd() throws IOException {
    // The caller is to hear of damage again, and the file may have been restored.
    damaged.clear();
    return run(
        new CompactionPlan.Goal(
            true, store.manifest().flushed(), store.manifest().deletions().last()),
        () -> false);
  }

  /** Does the jobs that can be done, and then throws what kept the first of the others back. */
  private boolean run(CompactionPlan.Goal goal, BooleanSupplier pause) throws IOException {
    Set<Long> aside = new HashSet<>(damaged);
    RuntimeException unread = null;
    IOException refused = null;
    boolean freed = false;
    do {
      // Not held while a job runs, or the inputs that it has finished with would stay on the disk.
      DurableStore.Durable durable = store.pin();
      try (durable) {
        judge(durable);
      }
      CompactionPlan plan =
          new CompactionPlan(
              durable, decay, f -> aside.contains(f.entry().number()), targetFileSize, goal);
      CompactionJob job = (refused == null ? plan.next() : plan.nextToFreeSpace()).orElse(null);
      if (job != null) {
        try {
          ballast.lendTo(
              () ->
                  job.run(store, durable.catalog(), durable.deletions(), targetFileSize, stopping));
          freed = refused != null;
        } catch (IOException e) {
          if (refused != null) {
            throw e;
          }
          refused = e;
        } catch (InfillException | FormatException e) {
          InfillException failure =
              e instanceof FormatException damage ? DiskFailures.of(damage) : (InfillException) e;
          setAside(job.blamedBy(failure).orElseThrow(() -> failure), failure, aside);
          unread = unread == null ? failure : unread;
        }
      } else if (freed) {
        refused = null;
        freed = false;
      } else if (refused != null) {
        throw refused;
      } else {
        forgetSpentDeletions(durable.deletions());
        if (unread != null) {
          throw unread;
        }
        return true;
      }
    } while (!stopping.getAsBoolean()
        && (refused != null || unread != null || !pause.getAsBoolean()));
    return false;
  }

  /** A failed read may pass, so it lasts for one run. Damage stays. */
  private void setAside(DataFile file, InfillException failure, Set<Long> aside) {
    aside.add(file.entry().number());
    if (failure.kind() != InfillException.Kind.IO) {
      damaged.add(file.entry().number());
    }
  }

  /** Returns whether files would go or shrink, were these deletions in the manifest. */
  public boolean wouldFree(TombstoneMap logged) {
    try (DurableStore.Durable durable = store.pin()) {
      for (DataFile file : durable.files().files()) {
        if (Decay.of(file, durable.catalog(), logged, decay.get(file)).isWorthPurging()) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * Drops the files that are wholly deleted, without waiting for a flush that a full disk has no
   * room for. The deletions must be in a synced log.
   */
  public void dropDead(TombstoneMap synced) throws IOException {
    List<DataFile> dead = new ArrayList<>();
    try (DurableStore.Durable durable = store.pin()) {
      for (DataFile file : durable.files().files()) {
        if (Decay.of(file, durable.catalog(), synced, decay.get(file)).total()) {
          dead.add(file);
        }
      }
    }
    if (!dead.isEmpty()) {
      ballast.lendTo(() -> store.replace(dead, List.of(), List.of()));
    }
  }

  private void judge(DurableStore.Durable durable) {
    Map<DataFile, Decay> judged = new HashMap<>();
    for (DataFile file : durable.files().files()) {
      judged.put(file, Decay.of(file, durable.catalog(), durable.deletions(), decay.get(file)));
    }
    decay = judged;
  }

  private void forgetSpentDeletions(TombstoneMap deletions) throws IOException {
    long spent =
        decay.entrySet().stream()
            .filter(entry -> entry.getValue().touched())
            .mapToLong(entry -> entry.getKey().lineage().appliedDeletion())
            .min()
            .orElse(deletions.last());
    if (spent > deletions.forgotten()) {
      store.forgetDeletions(spent);
    }
  }

  /** Returns whether some series has lived out its time in a whole file, and is not yet deleted. */
  public boolean hasExpired(Catalog catalog, long now) {
    try (DurableStore.Durable durable = store.pin()) {
      return expiry.isDue(durable.files().files(), catalog, durable.deletions(), now);
    }
  }
}
