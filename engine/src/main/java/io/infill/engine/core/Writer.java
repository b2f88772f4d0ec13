package io.infill.engine.core;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.change.Batch;
import io.infill.engine.change.Draft;
import io.infill.engine.change.RecentSeries;
import io.infill.engine.change.Resolver;
import io.infill.engine.folder.MemoryPlan;
import io.infill.engine.folder.Store;
import io.infill.engine.io.Failures;
import io.infill.engine.io.GuardedDirectory;
import io.infill.engine.log.WriteAheadLog;
import io.infill.engine.read.Published;
import io.infill.engine.read.State;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The write path: check a batch, log it, and only then show it to readers. */
final class Writer implements AutoCloseable {
  /** Half of the second that is promised, which leaves the other half for the sync itself. */
  private static final Duration SYNC_PERIOD = Duration.ofMillis(500);

  private static final class Request {
    final Batch batch;
    final Thread caller = Thread.currentThread();
    boolean written;
    @Nullable RuntimeException failure;

    Request(Batch batch) {
      this.batch = batch;
    }
  }

  private final GuardedDirectory directory;
  private final Published published;
  private final WriteAheadLog log;
  private final Flusher flusher;
  private final boolean syncEach;
  private final long memtableLimit;
  private final Turns<Request> turns = new Turns<>();
  private final RecentSeries recent = new RecentSeries();
  private final Worker syncer = new Worker("infill-sync");
  private final AtomicLong points = new AtomicLong();
  private boolean closed;

  Writer(
      GuardedDirectory directory,
      Published published,
      Store store,
      Settings settings,
      Runnable afterFlush) {
    this.directory = directory;
    this.published = published;
    this.log = new WriteAheadLog(directory);
    this.flusher = new Flusher(directory.name(), published, store, log, afterFlush);
    this.syncEach = settings.durability() == Durability.SYNC;
    this.memtableLimit = MemoryPlan.of(settings).memtable();
    if (!syncEach) {
      syncer.every(SYNC_PERIOD, this::syncQuietly);
    }
  }

  long pointsWritten() {
    return points.get();
  }

  /** Flushes the memtable that recovery filled from the old logs. */
  void flushRecovered() {
    Worker.await(turns.alone(flusher::start));
  }

  void write(Batch batch) {
    Request request = new Request(batch);
    turns.submit(request, this::commit);
    RuntimeException failure = request.failure;
    if (failure != null) {
      throw failure;
    }
    if (!request.written) {
      throw new IllegalStateException("The thread that was writing this batch died");
    }
  }

  private void commit(List<Request> group) {
    try {
      requireWritable();
      if (published.state().active().bytes() >= memtableLimit || log.length() >= memtableLimit) {
        var unused = flusher.start();
      }
      logAndPublish(group);
    } catch (RuntimeException e) {
      group.forEach(request -> refuse(request, e));
    }
  }

  private void logAndPublish(List<Request> group) {
    State state = published.state();
    Draft draft = new Draft(state.catalog(), state.active(), state.deletions());
    long before = log.length();
    boolean done = false;
    try {
      for (Request request : group) {
        draft = attempt(request, draft);
      }
      if (syncEach) {
        Failures.run("write to", directory.name(), log::sync);
      }
      publish(draft);
      done = true;
    } finally {
      if (!done) {
        log.takeBack(before);
      }
    }
    group.forEach(request -> request.written = true);
  }

  /** Returns the draft with the request logged and applied, or as it was if that is refused. */
  private Draft attempt(Request request, Draft before) {
    Draft draft = before.copy();
    try {
      requireWritable();
      new Resolver(draft, log.begin(), recent, published::now).resolve(request.batch);
      log.append(draft.memtable().generation());
      return draft;
    } catch (IOException e) {
      refuse(request, Failures.of("write to", directory.name(), e));
    } catch (InfillException e) {
      refuse(request, e);
    }
    return before;
  }

  private static void refuse(Request request, RuntimeException cause) {
    if (request.failure == null) {
      request.failure = request.caller == Thread.currentThread() ? cause : Failures.relayed(cause);
    }
  }

  private void publish(Draft draft) {
    published.update(
        now ->
            new State(
                draft.catalog(), draft.deletions(), draft.memtable(), now.frozen(), now.files()));
    points.addAndGet(draft.points());
  }

  void flush() {
    Worker.await(turns.alone(this::startFlush));
  }

  private CompletableFuture<?> startFlush() {
    requireWritable();
    return log.length() > 0 ? flusher.start() : flusher.pending();
  }

  private void requireWritable() {
    if (closed) {
      throw Failures.closed("The database");
    }
    directory.requireHealthy();
  }

  private void syncQuietly() {
    try {
      if (directory.isHealthy()) {
        log.sync();
      }
    } catch (IOException | InfillException e) {
      // The directory remembers it, and tells the next writer.
      System.getLogger(Writer.class.getName())
          .log(System.Logger.Level.ERROR, "Cannot sync the log of " + directory.name(), e);
    }
  }

  /** Flushes and stops. If the flush fails, the log stays for the next open and this throws. */
  @Override
  public void close() throws IOException {
    try (log;
        flusher;
        syncer) {
      try {
        Worker.await(turns.alone(this::startLastFlush));
      } finally {
        syncQuietly();
      }
    }
  }

  private CompletableFuture<?> startLastFlush() {
    try {
      return startFlush();
    } finally {
      closed = true;
    }
  }
}
