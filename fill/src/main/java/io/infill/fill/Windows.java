package io.infill.fill;

import io.infill.fill.error.Refusals;
import io.infill.fill.request.Shape;
import io.infill.fill.time.Steps;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Windows over [start, end), each labelled by its start; immutable. The last is cut at the end.
 * Every window gives a row, with or without data.
 */
public final class Windows {
  private final long start;
  private final long end;
  private final Step width;
  private final Step step;
  private final ZoneId zone;
  private final long origin;
  private final boolean leftOpen;
  private final boolean skipEmpty;

  private Windows(
      long start,
      long end,
      Step width,
      Step step,
      ZoneId zone,
      long origin,
      boolean leftOpen,
      boolean skipEmpty) {
    Refusals.requireOrdered(start, end);
    this.start = start;
    this.end = end;
    this.width = Steps.requirePositive(width, "window width");
    this.step = Steps.requirePositive(step, "window step");
    this.zone = zone;
    this.origin = origin;
    this.leftOpen = leftOpen;
    this.skipEmpty = skipEmpty;
  }

  /** Returns adjacent windows of a fixed width in ticks. */
  public static Windows of(long start, long end, long width) {
    return of(start, end, Step.ofTicks(width));
  }

  /** Returns adjacent windows; refuses a reversed range and a width that is not positive. */
  public static Windows of(long start, long end, Step width) {
    return new Windows(start, end, width, width, ZoneOffset.UTC, start, false, false);
  }

  /** Sets the distance from one window's start to the next, to overlap them or space them. */
  public Windows step(Step distance) {
    return new Windows(start, end, width, distance, zone, origin, leftOpen, skipEmpty);
  }

  /** Sets the zone whose calendar days and months follow; UTC by default. */
  public Windows zone(ZoneId calendar) {
    return new Windows(start, end, width, step, calendar, origin, leftOpen, skipEmpty);
  }

  /**
   * Counts steps from a time other than the start. The first window is then the last that begins at
   * or before the start; it keeps its label, but only points from the start on count.
   */
  public Windows origin(long time) {
    return new Windows(start, end, width, step, zone, time, leftOpen, skipEmpty);
  }

  /** Makes the range (start, end], and each window likewise, labelled by its end. */
  public Windows leftOpen() {
    return new Windows(start, end, width, step, zone, origin, true, skipEmpty);
  }

  /** Gives rows only for windows in which a column has data; {@code max_windows} does not apply. */
  public Windows skipEmpty() {
    return new Windows(start, end, width, step, zone, origin, leftOpen, true);
  }

  Shape shape() {
    return new Shape.Windowed(start, end, width, step, zone, origin, leftOpen, skipEmpty);
  }
}
