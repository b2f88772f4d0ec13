package io.infill.engine.core;

import io.infill.engine.folder.Housekeeping;
import io.infill.engine.folder.Store;
import io.infill.engine.io.Failures;
import io.infill.engine.log.WriteAheadLog;
import io.infill.engine.mem.Memtable;
import io.infill.engine.read.Published;
import io.infill.engine.read.State;
import io.infill.engine.store.Deletions;
import java.util.concurrent.CompletableFuture;

/**
 * Freezes the active memtable and turns it into files off the writers' threads. There is at most
 * one frozen memtable, which is what makes writers wait when flushing lags. Called only in a
 * writer's turn.
 */
final class Flusher implements AutoCloseable {
  private final String folder;
  private final Published published;
  private final Store store;
  private final WriteAheadLog log;
  private final Runnable afterFlush;
  private final Worker worker = new Worker("infill-flush");
  private CompletableFuture<?> pending = CompletableFuture.completedFuture(true);

  Flusher(String folder, Published published, Store store, WriteAheadLog log, Runnable afterFlush) {
    this.folder = folder;
    this.published = published;
    this.store = store;
    this.log = log;
    this.afterFlush = afterFlush;
  }

  /** Returns the latest flush. One that failed, as on a full disk, is started again. */
  CompletableFuture<?> pending() {
    if (pending.isCompletedExceptionally()) {
      pending = worker.submit(this::flushFrozen);
    }
    return pending;
  }

  /** Waits for the flush before, then starts one for the active memtable. */
  CompletableFuture<?> start() {
    Worker.await(pending());
    published.update(this::freeze);
    log.rotate();
    pending = worker.submit(this::flushFrozen);
    return pending;
  }

  private State freeze(State state) {
    Deletions deletions = state.deletions().forget(store.manifest().deletions().forgotten());
    return new State(
        state.catalog(),
        deletions,
        Memtable.empty(state.active().generation() + 1),
        new State.Frozen(state.active(), state.catalog(), deletions),
        state.files());
  }

  private void flushFrozen() {
    State.Frozen frozen = published.state().frozen();
    if (frozen != null) {
      Failures.run("flush", folder, () -> store.flush(frozen));
    }
    Housekeeping.tidy(log::retire);
    afterFlush.run();
  }

  @Override
  public void close() {
    worker.close();
  }
}
