package io.infill.engine.core;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Lets one thread at a time work. The thread whose turn it is serves the requests of all who wait,
 * which is how concurrent writers come to share one sync.
 */
final class Turns<R> {
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition turnEnded = lock.newCondition();
  private List<R> waiting = new ArrayList<>();
  private boolean busy;
  private int waitingAlone;
  private long started;
  private long served;

  /** Returns when some thread, perhaps this one, has served a group with the request in it. */
  void submit(R request, Consumer<List<R>> serve) {
    List<R> group;
    lock.lock();
    try {
      waiting.add(request);
      long mine = started + 1;
      // Those who want a turn alone go first, or steady writers could keep them out for ever.
      while (served < mine && (busy || waitingAlone > 0)) {
        turnEnded.awaitUninterruptibly();
      }
      if (served >= mine) {
        return;
      }
      busy = true;
      started++;
      group = waiting;
      waiting = new ArrayList<>(2);
    } finally {
      lock.unlock();
    }
    try {
      serve.accept(group);
    } finally {
      endTurn();
    }
  }

  /** Does something in a turn of its own. */
  <T> T alone(Supplier<T> work) {
    lock.lock();
    try {
      waitingAlone++;
      while (busy) {
        turnEnded.awaitUninterruptibly();
      }
      waitingAlone--;
      busy = true;
    } finally {
      lock.unlock();
    }
    try {
      return work.get();
    } finally {
      endTurn();
    }
  }

  private void endTurn() {
    lock.lock();
    try {
      busy = false;
      served = started;
      turnEnded.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
