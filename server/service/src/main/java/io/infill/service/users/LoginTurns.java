package io.infill.service.users;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** A queue for each name that someone is logging in under. Safe for many threads. */
final class LoginTurns {
  private static final int MAX_WAIT_SECONDS = 10;

  /** Work that waits or sleeps. */
  interface Check {
    boolean passes() throws InterruptedException;
  }

  private static final class Queue {
    final Semaphore turn = new Semaphore(1, true);
    int length;
  }

  /** Guarded by this, as are the lengths. */
  private final Map<String, Queue> queues = new HashMap<>();

  /** Runs a check once the earlier ones of its name are done. */
  boolean take(String name, Check check) {
    Queue queue = join(name);
    try {
      if (!queue.turn.tryAcquire(MAX_WAIT_SECONDS, TimeUnit.SECONDS)) {
        throw new InfillException(Kind.LIMIT, "Too many logins are waiting; try again");
      }
      try {
        return check.passes();
      } finally {
        queue.turn.release();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InfillException(Kind.CANCELLED, "The login was interrupted", e);
    } finally {
      leave(name, queue);
    }
  }

  private synchronized Queue join(String name) {
    Queue queue = queues.computeIfAbsent(name, key -> new Queue());
    queue.length++;
    return queue;
  }

  private synchronized void leave(String name, Queue queue) {
    if (--queue.length == 0) {
      queues.remove(name);
    }
  }
}
