package io.infill.engine.core;

import io.infill.engine.folder.DurableStore;
import io.infill.engine.folder.Housekeeping;
import io.infill.engine.io.Ballast;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.log.WriteAheadLog;
import io.infill.engine.mem.Memtable;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.store.TombstoneMap;
import java.util.function.Supplier;

/**
 * Freezes the active memtable and turns it into files off the writers' threads. There is at most
 * one frozen memtable, which is what makes writers wait when flushing lags. Called only in a
 * writer's turn.
 */
final class Flusher implements AutoCloseable {
  private final String folder;
  private final Published published;
  private final DurableStore store;
  private final WriteAheadLog log;
  private final Ballast ballast;
  private final Supplier<TombstoneMap> syncedDeletions;
  private final Runnable afterFlush;
  private final Worker worker = new Worker("infill-flush");
  private volatile BackgroundTask pending = BackgroundTask.finished();

  Flusher(
      String folder,
      Published published,
      DurableStore store,
      WriteAheadLog log,
      Ballast ballast,
      Supplier<TombstoneMap> syncedDeletions,
      Runnable afterFlush) {
    this.folder = folder;
    this.published = published;
    this.store = store;
    this.log = log;
    this.ballast = ballast;
    this.syncedDeletions = syncedDeletions;
    this.afterFlush = afterFlush;
  }

  /** Returns whether the latest flush failed or could not be started. For any thread. */
  boolean isStuck() {
    BackgroundTask task = pending;
    return task.isDone() && (task.hasFailed() || published.state().frozen() != null);
  }

  /** Returns the latest flush. One that failed, as on a full disk, is started again. */
  BackgroundTask pending() {
    if (isStuck()) {
      pending = worker.submit(() -> flushFrozen(true));
    }
    return pending;
  }

  /** Waits for the flush before, then starts one for the active memtable. */
  BackgroundTask start() {
    pending().await();
    DiskFailures.run("write to", folder, log::mend);
    published.update(this::freeze);
    log.rotate();
    pending = worker.submit(() -> flushFrozen(false));
    return pending;
  }

  private DatabaseState freeze(DatabaseState state) {
    TombstoneMap deletions = state.deletions().forget(store.manifest().deletions().forgotten());
    return new DatabaseState(
        state.catalog().checkpoint(),
        deletions,
        Memtable.empty(state.active().logNumber() + 1),
        new DatabaseState.Frozen(state.active(), state.catalog(), deletions),
        state.files());
  }

  private void flushFrozen(boolean again) {
    DatabaseState.Frozen frozen = published.state().frozen();
    if (frozen != null) {
      // What was deleted since the freeze may be just what a full disk has no room for.
      boolean deleted = again && published.state().deletions().last() > frozen.deletions().last();
      TombstoneMap deletions = deleted ? syncedDeletions.get() : frozen.deletions();
      DiskFailures.run(
          "flush",
          folder,
          () ->
              ballast.lendTo(
                  () -> {
                    store.flush(frozen, deletions);
                    Housekeeping.tidy(log::retire);
                  }));
    }
    Housekeeping.tidy(log::retire);
    afterFlush.run();
  }

  @Override
  public void close() {
    worker.close();
  }
}
