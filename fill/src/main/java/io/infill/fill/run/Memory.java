package io.infill.fill.run;

import io.infill.fill.error.Refusals;

/**
 * What one step of a statement holds of the budget that all statements share. For one thread.
 *
 * <p>A step that could spill gets memory only while as much again stays free, plus a quarter of the
 * budget. So results that nobody reads leave room for the next query, however many there are.
 */
public final class Memory {
  /**
   * So much is given to any step until the budget is nearly used up, since spilling less is too
   * slow.
   */
  private static final long LEAST = 256 << 10;

  private final Runner runner;
  private final Share share;
  private final String what;
  private long held;

  Memory(Runner runner, Share share, String what) {
    this.runner = runner;
    this.share = share;
    this.what = what;
  }

  /** Holds so many bytes in all, unless the step had better spill. */
  public boolean tryHold(long bytes) {
    boolean small = bytes <= Math.min(LEAST, runner.budget() / 32);
    return resize(bytes, small ? runner.budget() / 16 : bytes + runner.budget() / 4);
  }

  /** Holds so many bytes in all, or fails the statement. */
  public void hold(long bytes) {
    if (!resize(bytes, 0)) {
      throw Refusals.limit(
          ("The query needs at least %d KiB of memory for %s, but of the %d KiB that all queries share (the"
                  + " setting query_memory) only %d are free. Narrow it, or close other results")
              .formatted(
                  (bytes + 1023) >> 10,
                  what,
                  runner.budget() >> 10,
                  (runner.budget() - runner.memoryInUse() + held) >> 10));
    }
  }

  /** Holds so many bytes more, or fails the statement. */
  public void add(long bytes) {
    hold(held + bytes);
  }

  public void release() {
    resize(0, 0);
  }

  private boolean resize(long bytes, long spare) {
    boolean done = bytes == held || share.change(bytes - held, spare);
    held = done ? bytes : held;
    return done;
  }
}
