package io.infill.fill.estimate;

import io.infill.engine.DataType;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Known;
import org.jspecify.annotations.Nullable;

/** The values of one numeric series, at distinct times. For one thread. */
public interface Readings {
  DataType type();

  /**
   * Appends up to {@code most} readings of [from, to]: from the earliest on, or the latest back.
   */
  void read(long from, long to, boolean backward, int most, Known into);

  /**
   * Appends the latest reading in [from, time], and then the earliest in (time, to] if it matters.
   */
  default void around(long time, long from, long to, Known into) {
    read(from, time, true, 1, into);
    if (time < to) {
      read(time + 1, to, false, 1, into);
    }
  }

  /** Returns whether {@link #around} costs far less than reading some hundred values. */
  default boolean isQuickToSearch() {
    return false;
  }

  /** Returns when they are known to be off, if ever. */
  default @Nullable Barrier barrier() {
    return null;
  }

  /** Lets go of buffers. Reading may go on afterwards. */
  default void release() {}
}
