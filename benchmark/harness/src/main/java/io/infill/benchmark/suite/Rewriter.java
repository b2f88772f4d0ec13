package io.infill.benchmark.suite;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.store.Store;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/**
 * A thread that writes the same points again and again, at most at a given pace. No answer changes,
 * but the readers meet memtables and late files everywhere, and compaction always has work.
 */
final class Rewriter {
  private static final int BATCHES_PER_FLUSH = 200;

  private final FutureTask<Double> task;
  private volatile boolean stopped;

  Rewriter(Store store, List<Rows> batches, double pointsPerSecond) {
    task = new FutureTask<>(() -> write(store, batches, pointsPerSecond));
  }

  void start() {
    new Thread(task, "rewriter").start();
  }

  /** Waits for the thread to end, and returns the million points it wrote each second. */
  double stop() throws InterruptedException, ExecutionException {
    stopped = true;
    return task.get();
  }

  private double write(Store store, List<Rows> batches, double pointsPerSecond) throws Exception {
    long start = System.nanoTime();
    long points = 0;
    for (int written = 0; !stopped; ) {
      Rows batch = batches.get(written % batches.size());
      store.write(batch);
      points += (long) batch.size() * batch.sensors();
      if (++written % BATCHES_PER_FLUSH == 0) {
        store.flush();
      }
      long due = start + (long) (points * 1e9 / pointsPerSecond);
      LockSupport.parkNanos(due - System.nanoTime());
    }
    return points * 1e3 / (System.nanoTime() - start);
  }
}
