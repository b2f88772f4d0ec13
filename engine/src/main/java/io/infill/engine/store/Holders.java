package io.infill.engine.store;

import java.util.concurrent.atomic.AtomicInteger;

/** A count of those who need something. Once it has fallen to zero it stays there. */
final class Holders {
  private final AtomicInteger count = new AtomicInteger(1);

  boolean tryAdd() {
    return count.getAndUpdate(now -> now == 0 ? 0 : now + 1) > 0;
  }

  /** Returns whether that was the last holder. */
  boolean remove() {
    return count.decrementAndGet() == 0;
  }
}
