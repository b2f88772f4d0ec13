package io.infill.engine.core;

import io.infill.engine.io.DiskFailures;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Work for a {@link Worker}, and how it ended. Ending takes no memory, so even a full heap leaves
 * nobody waiting. Waiting ignores interrupts.
 */
final class BackgroundTask implements Runnable {
  private final Runnable work;
  private boolean done;
  private @Nullable Throwable failure;

  BackgroundTask(Runnable work) {
    this.work = work;
  }

  static BackgroundTask finished() {
    BackgroundTask task = new BackgroundTask(() -> {});
    task.end(null);
    return task;
  }

  @Override
  public void run() {
    try {
      work.run();
      end(null);
    } catch (Throwable e) {
      end(e);
    }
  }

  synchronized void end(@Nullable Throwable cause) {
    done = true;
    failure = cause;
    notifyAll();
  }

  synchronized boolean isDone() {
    return done;
  }

  synchronized boolean hasFailed() {
    return failure != null;
  }

  /** Waits for the end, and repeats a failure. */
  void await() {
    await(Long.MAX_VALUE);
  }

  /** The same, but returns false if the time runs out first. */
  synchronized boolean await(long nanos) {
    boolean interrupted = false;
    long start = System.nanoTime();
    for (long left = nanos; !done && left > 0; left = nanos - (System.nanoTime() - start)) {
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure != null) {
      throw DiskFailures.relayed(failure);
    }
    return done;
  }
}
