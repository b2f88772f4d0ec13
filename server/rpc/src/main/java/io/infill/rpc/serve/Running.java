package io.infill.rpc.serve;

import org.jspecify.annotations.Nullable;

/**
 * The work that a session's thread is doing, for another thread to stop. A client's timeout holds
 * for each call: the time that it takes over a page does not count.
 */
final class Running {
  private @Nullable Runnable stop;
  private long deadline = Long.MAX_VALUE;
  private boolean timedOut;

  synchronized void begin(long until, Runnable how) {
    deadline = until;
    timedOut = false;
    stop = how;
  }

  /** Names another way to stop the same call. */
  synchronized void continueWith(Runnable how) {
    stop = how;
  }

  synchronized void end() {
    stop = null;
  }

  synchronized boolean hasTimedOut() {
    return timedOut;
  }

  synchronized void enforceTimeout(long now) {
    if (stop != null && now >= deadline) {
      timedOut = true;
      stop.run();
    }
  }

  synchronized void cancel() {
    if (stop != null) {
      stop.run();
    }
  }
}
