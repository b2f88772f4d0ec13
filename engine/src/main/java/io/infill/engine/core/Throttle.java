package io.infill.engine.core;

import io.infill.engine.change.PendingBatch;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Slows writers down while compaction is at work and far behind, so that its backlog cannot grow
 * without end. The delay rises smoothly with the backlog, and with the size of the batch.
 */
final class Throttle {
  /** Four merges' worth of flushes may wait before anybody is slowed. */
  private static final int FREE_FLUSHES = 32;

  private static final long LONGEST_NANOS = Duration.ofSeconds(1).toNanos();

  private final LongSupplier unmergedFlushes;
  private volatile boolean engaged;
  private volatile long excess;

  Throttle(LongSupplier unmergedFlushes) {
    this.unmergedFlushes = unmergedFlushes;
  }

  void engage() {
    engaged = true;
    measure();
  }

  /** Compaction has caught up, or cannot go on; waiting for it would help nobody. */
  void release() {
    engaged = false;
  }

  void measure() {
    excess = Math.max(0, unmergedFlushes.getAsLong() - FREE_FLUSHES);
  }

  /** Returns the nanoseconds that a batch waits: one for each of its bytes and flush too many. */
  long nanosFor(PendingBatch batch) {
    return !engaged || batch.freesSpace() ? 0 : Math.min(LONGEST_NANOS, excess * batch.bytes());
  }

  void delay(PendingBatch batch) {
    long nanos = nanosFor(batch);
    if (nanos > 0) {
      LockSupport.parkNanos(nanos);
    }
  }
}
