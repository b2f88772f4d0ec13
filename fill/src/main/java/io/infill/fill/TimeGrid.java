package io.infill.fill;

import io.infill.engine.TimePrecision;
import io.infill.fill.time.Grid;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * The times an origin plus or minus whole steps; immutable. They have consecutive indexes, chosen
 * so that each fits in a long: the origin's need not be 0. Calendar steps are counted from the
 * origin, so 31 January is followed by 29 February and then 31 March.
 */
public final class TimeGrid {
  final Grid grid;

  private TimeGrid(Grid grid) {
    this.grid = grid;
  }

  /** Returns a grid with a fixed step. */
  public static TimeGrid of(long origin, long ticks) {
    return of(origin, Step.ofTicks(ticks), ZoneOffset.UTC, TimePrecision.MILLISECONDS);
  }

  /** Returns a grid whose months and days follow the calendar of a zone. */
  public static TimeGrid of(long origin, Step step, ZoneId zone, TimePrecision precision) {
    return new TimeGrid(new Grid(origin, step, zone, precision));
  }

  /** Returns the time at an index, or the end of the long range if it lies beyond. */
  public long time(long index) {
    return grid.time(index);
  }

  /** Returns the index of the last grid time at or before a time. */
  public long floor(long time) {
    return grid.floor(time);
  }

  /** Returns the index of the first grid time at or after a time. */
  public long ceiling(long time) {
    return grid.ceiling(time);
  }
}
