package io.infill.engine.core;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.change.Draft;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.change.Resolver;
import io.infill.engine.change.RowBuffer;
import io.infill.engine.folder.DurableStore;
import io.infill.engine.folder.Housekeeping;
import io.infill.engine.folder.MemoryPlan;
import io.infill.engine.io.Ballast;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.GuardedDirectory;
import io.infill.engine.log.OldLogs;
import io.infill.engine.log.WriteAheadLog;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.store.TombstoneMap;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The write path: check a batch, log it, and only then show it to readers. */
final class Writer implements AutoCloseable {
  private static final class Request {
    final PendingBatch batch;
    @Nullable Thread server;
    @Nullable Throwable failure;

    Request(PendingBatch batch) {
      this.batch = batch;
    }

    void refuse(Throwable cause) {
      if (failure == null) {
        failure = cause;
        server = Thread.currentThread();
      }
    }

    /** Throws any failure, on the caller's thread. */
    void report() {
      if (Thread.currentThread().equals(server) && failure instanceof RuntimeException own) {
        throw own;
      } else if (failure != null) {
        throw DiskFailures.relayed(failure);
      }
    }
  }

  private final GuardedDirectory directory;
  private final Published published;
  private final DurableStore store;
  private final Ballast ballast;
  private final WriteAheadLog log;
  private final Flusher flusher;
  private final Syncer syncer;
  private final boolean syncEach;
  private final long memtableLimit;
  private final int maxSeries;
  private final WriterTurns<Request> turns = new WriterTurns<>();
  private final RowBuffer rows = new RowBuffer();
  private final AtomicLong points = new AtomicLong();
  private volatile boolean refusedByDisk;
  private boolean closed;

  Writer(
      GuardedDirectory directory,
      Published published,
      DurableStore store,
      Ballast ballast,
      Settings settings,
      Runnable afterFlush) {
    this.directory = directory;
    this.published = published;
    this.store = store;
    this.ballast = ballast;
    this.log = new WriteAheadLog(directory);
    this.flusher =
        new Flusher(
            directory.name(), published, store, log, ballast, this::syncedDeletions, afterFlush);
    this.syncEach = settings.durability() == Durability.SYNC;
    this.memtableLimit = MemoryPlan.of(settings).memtable();
    this.maxSeries = settings.maxSeries();
    this.syncer = new Syncer(directory, log, !syncEach);
  }

  long pointsWritten() {
    return points.get();
  }

  /**
   * Flushes the memtable that recovery filled from the old logs. If the disk refuses, the logs stay
   * and the folder opens all the same, so that its user can delete something. Returns whether it
   * flushed.
   */
  boolean flushRecovered(OldLogs old) {
    try {
      turns.alone(flusher::start).await();
      return true;
    } catch (InfillException e) {
      if (e.kind() != InfillException.Kind.IO || !directory.isHealthy()) {
        throw e;
      }
      try {
        ballast.lendTo(() -> log.inherit(old));
      } catch (IOException second) {
        e.addSuppressed(second);
        throw e;
      }
      DiskFailures.warn("Keeps the logs of", directory.name(), e);
      return false;
    }
  }

  void write(PendingBatch batch) {
    syncer.requireMoving();
    Request request = new Request(batch);
    turns.submit(request, this::commit);
    request.report();
  }

  /** Plans a batch and writes it, with no other write in between. */
  void writeAlone(Supplier<PendingBatch> plan) {
    syncer.requireMoving();
    turns
        .alone(
            () -> {
              Request request = new Request(plan.get());
              commit(List.of(request));
              return request;
            })
        .report();
  }

  /** Does something with no write in between. */
  <T> T alone(Supplier<T> work) {
    syncer.requireMoving();
    return turns.alone(
        () -> {
          requireWritable();
          return work.get();
        });
  }

  /** Leaves the active memtable empty, and none frozen. Only when {@link #alone}. */
  void flushInTurn() {
    startFlush().await();
  }

  /** Is told, when alone, that files with so many points have taken that memtable's place. */
  void passLog(long written) {
    points.addAndGet(written);
    // A refused batch may have left an empty log of that number.
    log.rotate();
    Housekeeping.tidy(log::retire);
  }

  private void commit(List<Request> group) {
    try {
      requireWritable();
      syncer.requireTimely();
      makeRoom(group);
      logAndPublish(group);
    } catch (Throwable e) {
      // By index, since an iterator takes memory that there may not be.
      for (int i = 0; i < group.size(); i++) {
        group.get(i).refuse(e);
      }
    }
  }

  /** Where there is no room in memory or on the disk, lets in only the batches that make some. */
  private void makeRoom(List<Request> group) {
    try {
      if (published.state().active().bytes() >= memtableLimit || log.length() >= memtableLimit) {
        flusher.start();
      }
      DiskFailures.run("write to", directory.name(), () -> ballast.require(log.length()));
    } catch (InfillException e) {
      refusedByDisk = true;
      group.stream().filter(each -> !each.batch.freesSpace()).forEach(each -> each.refuse(e));
    }
  }

  private void logAndPublish(List<Request> group) {
    DatabaseState state = published.state();
    Draft draft = new Draft(state.catalog(), state.active(), state.deletions());
    long before = log.length();
    boolean done = false;
    try {
      for (Request request : group) {
        draft = request.failure == null ? attempt(request, draft) : draft;
      }
      if (syncEach) {
        syncer.sync();
      }
      publish(draft);
      done = true;
    } finally {
      if (!done) {
        log.takeBack(before);
      }
    }
  }

  /** Returns the draft with the request logged and applied, or as it was if that is refused. */
  private Draft attempt(Request request, Draft before) {
    try {
      Draft draft = before.copy();
      requireWritable();
      new Resolver(draft, log.begin(), rows, published::now, maxSeries).resolve(request.batch);
      long logNumber = draft.memtable().logNumber();
      if (request.batch.freesSpace()) {
        ballast.lendTo(() -> append(logNumber));
      } else {
        append(logNumber);
        log.requireRoom(logNumber);
      }
      return draft;
    } catch (IOException e) {
      refusedByDisk = true;
      request.refuse(DiskFailures.of("write to", directory.name(), e));
    } catch (RuntimeException | Error e) {
      request.refuse(e);
    }
    return before;
  }

  private void append(long logNumber) throws IOException {
    store.prepareForLog();
    log.append(logNumber);
  }

  private void publish(Draft draft) {
    published.update(
        now ->
            new DatabaseState(
                draft.catalog(), draft.deletions(), draft.memtable(), now.frozen(), now.files()));
    points.addAndGet(draft.points());
  }

  /** Returns the deletions so far, once no power cut can undo them. */
  TombstoneMap syncedDeletions() {
    TombstoneMap deletions = published.state().deletions();
    syncer.sync();
    return deletions;
  }

  /** Returns whether a flush is owed, or might help a full disk by freeing the log's room. */
  boolean wantsFlush() {
    return refusedByDisk || flusher.isStuck();
  }

  void flush() {
    turns.alone(this::startFlush).await();
  }

  private BackgroundTask startFlush() {
    requireWritable();
    refusedByDisk = false;
    return log.length() > 0 ? flusher.start() : flusher.pending();
  }

  private void requireWritable() {
    if (closed) {
      throw DiskFailures.closed("The database");
    }
    directory.requireHealthy();
  }

  /** Flushes and stops. If the flush fails, the log stays for the next open and this throws. */
  @Override
  public void close() throws IOException {
    try (log;
        flusher;
        syncer) {
      try {
        turns.alone(this::startLastFlush).await();
      } finally {
        syncer.syncQuietly();
      }
    }
  }

  private BackgroundTask startLastFlush() {
    try {
      return startFlush();
    } finally {
      closed = true;
    }
  }
}
