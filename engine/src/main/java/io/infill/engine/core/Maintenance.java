package io.infill.engine.core;

import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.change.PendingBatch;
import io.infill.engine.compact.Compaction;
import io.infill.engine.folder.DurableStore;
import io.infill.engine.folder.Housekeeping;
import io.infill.engine.io.Ballast;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.GuardedDirectory;
import io.infill.engine.read.DatabaseState;
import io.infill.engine.read.Published;
import io.infill.engine.schema.StorageGroups;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Everything that changes an open folder: the writer, and beside it compaction, expiry and the
 * {@link Sweeper}.
 *
 * <p>Expiry is an ordinary deletion, logged like any other. Files then go by the usual rules, and
 * lifting a TTL cannot bring back an old value whose overwrite was dropped first.
 */
final class Maintenance implements Closeable {
  private static final Duration TICK = Duration.ofSeconds(1);

  /** Ticks between two looks for expired files, and the longest pause after a failed run. */
  private static final int PAUSE_TICKS = 60;

  /** Ticks between two looks at whether new deletions are worth a flush, which lets files go. */
  private static final int DELETION_TICKS = 3;

  /** Ticks after which deletions are flushed in any case. */
  private static final int OVERDUE_TICKS = 600;

  /** How long compaction goes on from job to job before it looks for expired files. */
  private static final Duration COMPACTION_SPELL = Duration.ofSeconds(30);

  private final GuardedDirectory directory;
  private final Published published;
  private final DurableStore store;
  private final Ballast ballast;
  private final boolean background;
  private final Writer writer;
  private final Sweeper sweeper;
  private final long minute;
  private final Throttle throttle;
  private final Compaction compaction;
  private final Worker worker = new Worker("infill-compact");
  private final AtomicBoolean woken = new AtomicBoolean();
  private volatile boolean started;
  private volatile boolean stopping;

  // Touched only by the worker.
  private int ticks;
  private long lastLook;
  private boolean sweepDue;
  private @Nullable StorageGroups groupsSeen;
  private long deletionsSeen;
  private int ticksUnflushed;

  /** The length of the pause after the latest run, which is 0 unless that failed. */
  private int pause;

  private int pauseLeft;

  Maintenance(
      GuardedDirectory directory, Published published, DurableStore store, Settings settings)
      throws IOException {
    this.directory = directory;
    this.published = published;
    this.store = store;
    this.background = settings.compaction();
    this.throttle =
        new Throttle(
            () ->
                Compaction.unmergedFlushes(
                    published.state().files().files(), settings.targetFileSize()));
    this.ballast =
        new Ballast(directory, () -> DurableStore.bytesOf(published.state().files().files()));
    this.compaction = new Compaction(store, ballast, settings.targetFileSize(), () -> stopping);
    this.writer = new Writer(directory, published, store, ballast, settings, this::afterFlush);
    this.sweeper = new Sweeper(directory.name(), published, writer, () -> stopping);
    this.minute = store.manifest().precision().ticks(TICK.multipliedBy(PAUSE_TICKS));
    this.lastLook = published.now();
  }

  Sweeper sweeper() {
    return sweeper;
  }

  Ballast ballast() {
    return ballast;
  }

  Writer writer() {
    return writer;
  }

  /** Starts the background runs, if they are on. */
  void start() {
    if (background) {
      started = true;
      wake();
      worker.every(TICK, this::tick);
    }
  }

  void compact() {
    writer.write(PendingBatch.ofExpiry());
    sweeper.sweepAll(true);
    worker
        .submit(
            () -> {
              if (stopping || !DiskFailures.get("compact", directory.name(), this::compactAll)) {
                throw DiskFailures.closed("The database");
              }
            })
        .await();
  }

  private boolean compactAll() throws IOException {
    try {
      flushOrFreeSpace();
      store.settle();
      return compaction.runToEnd();
    } finally {
      ballast.follow();
    }
  }

  /** Writes for a user, more slowly while compaction is far behind. */
  void write(PendingBatch batch) {
    throttle.delay(batch);
    writer.write(batch);
  }

  void afterFlush() {
    throttle.measure();
    ballast.follow();
    wake();
  }

  private void wake() {
    // If the task cannot be submitted, the next tick finds the flag.
    if (started && !stopping && woken.compareAndSet(false, true)) {
      worker.submit(
          () -> {
            if (pause == 0 && woken.getAndSet(false)) {
              runInBackground(false, false);
            }
          });
    }
  }

  private void tick() {
    directory.retryDeletions();
    DatabaseState state = published.state();
    StorageGroups groups = state.catalog().groups();
    // A minute by the database's clock counts too, since that may run faster.
    long now = published.now();
    boolean look = ++ticks >= PAUSE_TICKS || now - lastLook > minute;
    if (look) {
      ticks = 0;
      lastLook = now;
      sweepDue = true;
    }
    boolean expire = look || (groups.anyExpire() && groups != groupsSeen);
    groupsSeen = groups;

    long deletions = state.deletions().last();
    ticksUnflushed = deletions > store.manifest().deletions().last() ? ticksUnflushed + 1 : 0;
    boolean deleted =
        ticksUnflushed > 0 && ticksUnflushed % DELETION_TICKS == 0 && deletions != deletionsSeen;
    deletionsSeen = deleted ? deletions : deletionsSeen;

    // A deletion or a TTL may be the cure, so neither waits for the end of a pause.
    if (pause > 0) {
      if (--pauseLeft <= 0 || expire || deleted) {
        runInBackground(true, ticksUnflushed > 0);
      }
    } else if (woken.getAndSet(false) || expire || deleted || wantsFlush()) {
      runInBackground(expire, deleted);
    }
  }

  private boolean wantsFlush() {
    return writer.wantsFlush() || ticksUnflushed >= OVERDUE_TICKS;
  }

  private void runInBackground(boolean expire, boolean deleted) {
    if (stopping || !directory.isHealthy()) {
      return;
    }
    try {
      DiskFailures.run("compact", directory.name(), () -> tidy(expire, deleted));
      pause = 0;
    } catch (RuntimeException | Error e) {
      pause = Math.min(PAUSE_TICKS, Math.max(1, 2 * pause));
      pauseLeft = pause;
      if (!stopping) {
        DiskFailures.warn("Will try again later to flush and compact", directory.name(), e);
      }
    }
  }

  private void tidy(boolean expire, boolean deleted) throws IOException {
    try {
      flushIfItFrees(expire, deleted);
      // Under a steady load there is always another job, which must not keep expiry waiting.
      while (!compactForAWhile() && !stopping) {
        sweepDue = true;
        flushIfItFrees(true, hasUnflushedDeletions());
      }
    } finally {
      throttle.release();
      ballast.follow();
    }
  }

  private void flushIfItFrees(boolean expire, boolean deleted) throws IOException {
    boolean expired = expire && compaction.hasExpired(published.state().catalog(), published.now());
    if (expired) {
      writer.write(PendingBatch.ofExpiry());
    }
    if (expired || sweepDue) {
      sweepDue = false;
      sweeper.sweepAll(false);
    }
    if (expired
        || wantsFlush()
        || (deleted && compaction.wouldFree(published.state().deletions()))) {
      flushOrFreeSpace();
    }
    store.settle();
  }

  private boolean hasUnflushedDeletions() {
    return published.state().deletions().last() > store.manifest().deletions().last();
  }

  private boolean compactForAWhile() throws IOException {
    long start = System.nanoTime();
    throttle.engage();
    return compaction.runWorthwhile(() -> System.nanoTime() - start > COMPACTION_SPELL.toNanos());
  }

  /** Flushes. If the disk refuses, frees what can be freed without a flush, and tries again. */
  private void flushOrFreeSpace() throws IOException {
    try {
      writer.flush();
    } catch (InfillException e) {
      if (e.kind() != InfillException.Kind.IO || !directory.isHealthy()) {
        throw e;
      }
      long before = DurableStore.bytesOf(published.state().files().files());
      compaction.dropDead(writer.syncedDeletions());
      compaction.runWorthwhile(() -> false);
      if (DurableStore.bytesOf(published.state().files().files()) >= before) {
        throw e;
      }
      writer.flush();
    }
  }

  @Override
  public void close() throws IOException {
    stopping = true;
    try (writer) {
      worker.close();
    } finally {
      if (directory.isHealthy()) {
        Housekeeping.tidy(store::settle);
      }
    }
  }
}
