package io.infill.engine.core;

import io.infill.engine.io.Failures;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** One background thread, started by its first task. Waiting for it ignores interrupts. */
final class Worker implements AutoCloseable {
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final ScheduledThreadPoolExecutor executor;

  Worker(String name) {
    executor =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              // The log covers a service that exits without closing, so nothing need hold it back.
              Thread thread = new Thread(task, name);
              thread.setDaemon(true);
              threads.add(thread);
              return thread;
            });
  }

  /** Never beside a shutdown, which could cancel the task unheard or miss a starting thread. */
  synchronized CompletableFuture<?> submit(Runnable task) {
    try {
      return CompletableFuture.runAsync(task, executor);
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedFuture(Failures.closed("The database"));
    }
  }

  /** Repeats a task, which must catch what it throws. */
  @SuppressWarnings("FutureReturnValueIgnored") // It ends only when the worker is closed.
  void every(Duration period, Runnable task) {
    executor.scheduleAtFixedRate(task, period.toNanos(), period.toNanos(), TimeUnit.NANOSECONDS);
  }

  static void await(CompletableFuture<?> task) {
    try {
      task.join();
    } catch (CompletionException e) {
      throw Failures.relayed(e.getCause() == null ? e : e.getCause());
    }
  }

  /** Lets the tasks already submitted finish, and returns when the thread is gone. */
  @Override
  public void close() {
    synchronized (this) {
      executor.shutdown();
    }
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
