package io.infill.fill.over;

import io.infill.fill.vector.Vector;
import org.jspecify.annotations.Nullable;

/** The rows, around each row, that a window function sees. */
public record Frame(Unit unit, Bound start, Bound end) {
  /** From the start of the partition to the row's last peer. */
  public static final Frame USUAL = new Frame(Unit.RANGE, Bound.UNBOUNDED, Bound.CURRENT);

  /** What an offset counts: rows, the value of the one sort key, or groups of peers. */
  public enum Unit {
    ROWS,
    RANGE,
    GROUPS
  }

  /**
   * One end of a frame.
   *
   * @param offset a constant that is negative for PRECEDING; null for the current row
   */
  public record Bound(boolean unbounded, @Nullable Vector offset) {
    public static final Bound UNBOUNDED = new Bound(true, null);
    public static final Bound CURRENT = new Bound(false, null);
  }
}
