package io.infill.engine.trust;

import io.infill.engine.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;

/** Threads that repeat their tasks until it is closed, which throws what any of them threw. */
final class Crowd implements AutoCloseable {
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private volatile boolean stopping;

  /** Starts a thread that runs a task once. */
  void once(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((unused, e) -> failure.compareAndSet(null, e));
    threads.add(thread);
    thread.start();
  }

  /** Starts a thread, and returns the count of the rounds that it has finished. */
  AtomicLong repeat(Runnable task) {
    AtomicLong rounds = new AtomicLong();
    once(
        () -> {
          while (!stopping) {
            task.run();
            rounds.incrementAndGet();
          }
        });
    return rounds;
  }

  /** Starts a writer for each of so many ledgers, and returns the last numbers acknowledged. */
  AtomicLongArray write(Database database, int writers) {
    AtomicLongArray acknowledged = new AtomicLongArray(writers);
    for (int i = 0; i < writers; i++) {
      Ledger ledger = new Ledger(i);
      repeat(
          () -> {
            ledger.write(database, acknowledged.get(ledger.writer()) + 1);
            acknowledged.incrementAndGet(ledger.writer());
          });
    }
    return acknowledged;
  }

  List<Thread> threads() {
    return threads;
  }

  /** Waits until something holds, or a thread has failed. The test's timeout bounds the wait. */
  void await(BooleanSupplier condition) throws InterruptedException {
    while (failure.get() == null && !condition.getAsBoolean()) {
      Thread.sleep(1);
    }
  }

  @Override
  public void close() throws InterruptedException {
    stopping = true;
    for (Thread thread : threads) {
      thread.join();
    }
    if (failure.get() != null) {
      throw new AssertionError("A thread failed: " + failure.get(), failure.get());
    }
  }
}
