package io.infill.fill.run;

/** What all the steps of one statement hold of the budget. Safe for many threads. */
final class Share {
  /** The budget is taken in whole grains, so that small changes seldom touch the shared count. */
  private static final long GRAIN = 4 << 10;

  private final Runner runner;
  private long used;
  private long taken;
  private boolean closed;

  Share(Runner runner) {
    this.runner = runner;
  }

  /** Holds more, if so many bytes are then still spare, or less. */
  synchronized boolean change(long bytes, long spare) {
    long more = closed ? 0 : ((used + bytes + GRAIN - 1) & -GRAIN) - taken;
    if (more < 0) {
      runner.give(-more);
    } else if (more > 0 && !runner.take(more, spare)) {
      return false;
    }
    used += bytes;
    taken += more;
    return true;
  }

  synchronized long bytes() {
    return taken;
  }

  synchronized void close() {
    change(-used, 0);
    closed = true;
  }
}
