package io.infill.benchmark.suite;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.store.Store;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * A thread that writes the same points again and again, as fast as it can. No answer changes, but
 * the readers meet memtables and late files everywhere, and compaction always has work.
 */
final class Rewriter {
  private static final int BATCHES_PER_FLUSH = 200;

  private final FutureTask<Double> task;
  private volatile boolean stopped;

  Rewriter(Store store, List<Rows> batches) {
    task = new FutureTask<>(() -> write(store, batches));
  }

  void start() {
    new Thread(task, "rewriter").start();
  }

  /** Waits for the thread to end, and returns the million points it wrote each second. */
  double stop() throws InterruptedException, ExecutionException {
    stopped = true;
    return task.get();
  }

  private double write(Store store, List<Rows> batches) throws Exception {
    long start = System.nanoTime();
    long points = 0;
    for (int written = 0; !stopped; ) {
      Rows batch = batches.get(written % batches.size());
      store.write(batch);
      points += (long) batch.size() * batch.sensors();
      if (++written % BATCHES_PER_FLUSH == 0) {
        store.flush();
      }
    }
    return points * 1e3 / (System.nanoTime() - start);
  }
}
