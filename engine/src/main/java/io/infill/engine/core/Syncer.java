package io.infill.engine.core;

import io.infill.engine.InfillException;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.GuardedDirectory;
import io.infill.engine.log.WriteAheadLog;
import java.time.Duration;

/** Syncs the log, and holds writers back when it cannot do so in time. */
final class Syncer implements AutoCloseable {
  /** Half of the second that is promised, which leaves the other half for the sync itself. */
  private static final Duration PERIOD = Duration.ofMillis(500);

  /** Once an acknowledged write may have been unsynced for so long, the next waits for a sync. */
  private static final long LATE_NANOS = Duration.ofSeconds(2).toNanos();

  /** Once a sync has taken so long, writers are refused and no longer kept waiting. */
  private static final Duration STALLED = Duration.ofSeconds(10);

  private static final long IDLE = Long.MAX_VALUE;

  private final GuardedDirectory directory;
  private final WriteAheadLog log;
  private final boolean periodic;
  private final Worker worker = new Worker("infill-sync");
  private final long origin = System.nanoTime();
  private volatile long syncedThrough;
  private volatile long runningSince = IDLE;
  private BackgroundTask catchingUp = BackgroundTask.finished();
  private boolean failing;

  /** Unless it is periodic, writers must sync for themselves. */
  Syncer(GuardedDirectory directory, WriteAheadLog log, boolean periodic) {
    this.directory = directory;
    this.log = log;
    this.periodic = periodic;
    if (periodic) {
      worker.every(PERIOD, this::syncQuietly);
    }
  }

  private long now() {
    return System.nanoTime() - origin;
  }

  /** Makes all that is logged so far survive a power cut. */
  synchronized void sync() {
    long start = now();
    runningSince = start;
    try {
      DiskFailures.run("sync the log of", directory.name(), log::sync);
      syncedThrough = start;
    } finally {
      runningSince = IDLE;
    }
  }

  /** Logs only the first of a row of failures; writers hear of them all. */
  synchronized void syncQuietly() {
    try {
      if (directory.isHealthy()) {
        sync();
      }
      failing = false;
    } catch (RuntimeException | Error e) {
      if (!failing) {
        DiskFailures.warn("Cannot sync the log of", directory.name(), e);
      }
      failing = true;
    }
  }

  /** Fails if a sync hangs. For any thread. */
  void requireMoving() {
    if (patienceLeft() <= 0) {
      throw stalled();
    }
  }

  /** Returns once the log is not behind with its syncs. For the writer whose turn it is. */
  void requireTimely() {
    if (!periodic || now() - syncedThrough < LATE_NANOS) {
      return;
    }
    if (catchingUp.isDone()) {
      catchingUp = worker.submit(this::sync);
    }
    while (!catchingUp.await(patienceLeft())) {
      requireMoving();
    }
  }

  private long patienceLeft() {
    long since = runningSince;
    return STALLED.toNanos() - (since == IDLE ? 0 : now() - since);
  }

  private InfillException stalled() {
    return new InfillException(
        InfillException.Kind.IO,
        "%s takes no writes for now: the disk has not synced its log in %s s"
            .formatted(directory.name(), STALLED.toSeconds()));
  }

  @Override
  public void close() {
    worker.close();
  }
}
