package io.infill.engine.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread at a time work. The thread whose turn it is serves the requests of all who wait,
 * which is how concurrent writers come to share one sync.
 *
 * <p>It uses a monitor and two lists that change places, so that a turn begins and ends without
 * taking memory. A full heap could otherwise leave it taken for ever.
 */
final class WriterTurns<R> {
  private List<R> waiting = new ArrayList<>();
  private List<R> serving = new ArrayList<>();
  private boolean busy;
  private int waitingAlone;
  private long started;
  private long served;

  /** The thread that has a turn of its own, in which it may take further ones. */
  private volatile @Nullable Thread loner;

  /** Returns when some thread, perhaps this one, has served a group with the request in it. */
  void submit(R request, Consumer<List<R>> serve) {
    if (isAlone()) {
      serve.accept(List.of(request));
      return;
    }
    List<R> group;
    synchronized (this) {
      waiting.add(request);
      long mine = started + 1;
      boolean interrupted = false;
      // Those who want a turn alone go first, or steady writers could keep them out for ever.
      while (served < mine && (busy || waitingAlone > 0)) {
        interrupted |= pause();
      }
      restore(interrupted);
      if (served >= mine) {
        return;
      }
      busy = true;
      started++;
      group = waiting;
      waiting = serving;
      serving = group;
    }
    try {
      serve.accept(group);
    } finally {
      endTurn();
    }
  }

  /** Does something in a turn of its own. */
  <T> T alone(Supplier<T> work) {
    if (isAlone()) {
      return work.get();
    }
    synchronized (this) {
      waitingAlone++;
      boolean interrupted = false;
      while (busy) {
        interrupted |= pause();
      }
      restore(interrupted);
      waitingAlone--;
      busy = true;
    }
    try {
      loner = Thread.currentThread();
      return work.get();
    } finally {
      loner = null;
      endTurn();
    }
  }

  private boolean isAlone() {
    return Thread.currentThread().equals(loner);
  }

  /** Waits for a turn to end, and returns whether an interrupt came instead. */
  @SuppressWarnings("WaitNotInLoop") // The callers loop.
  private boolean pause() {
    try {
      wait();
      return false;
    } catch (InterruptedException | OutOfMemoryError e) {
      // A wait takes memory only to report an interrupt.
      return true;
    }
  }

  private static void restore(boolean interrupted) {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void endTurn() {
    serving.clear();
    busy = false;
    served = started;
    notifyAll();
  }
}
