package io.infill.engine.core;

import io.infill.engine.io.DiskFailures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One background thread, started by its first task, that outlives whatever a task throws. It is no
 * executor, because those need memory between tasks and lose a timer that once finds none.
 */
final class Worker implements AutoCloseable {
  private final String name;
  private final List<BackgroundTask> queue = new ArrayList<>();
  private @Nullable Thread thread;
  private @Nullable Runnable repeated;
  private long period;
  private long due;
  private boolean repeatedLast;
  private boolean closed;

  Worker(String name) {
    this.name = name;
  }

  synchronized BackgroundTask submit(Runnable work) {
    BackgroundTask task = new BackgroundTask(work);
    if (closed) {
      task.end(DiskFailures.closed("The database"));
    } else {
      wake();
      queue.add(task);
    }
    return task;
  }

  /** Sets the one task that is repeated. What it throws is logged. */
  synchronized void every(Duration interval, Runnable task) {
    wake();
    period = interval.toNanos();
    due = System.nanoTime() + period;
    repeated = task;
  }

  private synchronized void wake() {
    if (thread == null) {
      Thread started = new Thread(this::work, name);
      // The log covers a service that exits without closing, so nothing need hold it back.
      started.setDaemon(true);
      started.start();
      thread = started;
    }
    notifyAll();
  }

  private void work() {
    Throwable unreported = null;
    while (true) {
      try {
        if (unreported != null) {
          Throwable failure = unreported;
          unreported = null;
          DiskFailures.warn("A task failed in thread", name, failure);
        }
        Runnable next = take();
        if (next == null) {
          return;
        }
        next.run();
      } catch (Throwable e) {
        // Not reported here, where a second failure would end the thread.
        unreported = e;
      }
    }
  }

  /** When both are ready, the queue and the repeated task take turns. */
  private synchronized @Nullable Runnable take() throws InterruptedException {
    while (true) {
      long now = System.nanoTime();
      long left = repeated == null || closed ? Long.MAX_VALUE : due - now;
      if (!queue.isEmpty() && (left > 0 || repeatedLast)) {
        repeatedLast = false;
        return queue.remove(0);
      } else if (closed) {
        return null;
      } else if (left <= 0) {
        repeatedLast = true;
        due = now + period;
        return repeated;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  /** Lets the tasks already submitted finish, and returns when the thread is gone. */
  @Override
  public void close() {
    Thread running;
    synchronized (this) {
      closed = true;
      running = thread;
      notifyAll();
    }
    boolean interrupted = false;
    while (running != null && running.isAlive()) {
      try {
        running.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
