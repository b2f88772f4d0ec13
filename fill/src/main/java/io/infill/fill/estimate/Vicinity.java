package io.infill.fill.estimate;

import io.infill.engine.DataType;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Known;
import io.infill.fill.time.StepLearner;
import java.util.List;

/** Consecutive readings around the time in work, from which gaps are measured. */
final class Vicinity {
  /**
   * The step is learned from this many distances on each side of a gap, so it follows a change of
   * rate.
   */
  private static final int SPACINGS = 16;

  /** While times follow each other closely, reads grow to this many readings a side. */
  private static final int WIDEST_RADIUS = 128;

  private final Track track;
  private final Known held;
  private int radius = SPACINGS + 1;
  private boolean holdsFirst;
  private boolean holdsLast;

  Vicinity(Track track) {
    this.track = track;
    held = new Known(List.of(DataType.INT64), false, false);
  }

  /** Returns the index of the reading at or before a time, or -1, with its neighbours in hand. */
  int floor(long time) {
    int index = held.firstPast(held.times, 0, held.size, time) - 1;
    if ((holdsFirst || index >= SPACINGS) && (holdsLast || index + SPACINGS + 1 < held.size)) {
      return index;
    }
    boolean close = index >= 0 && index + 1 < held.size;
    radius = close ? Math.min(WIDEST_RADIUS, 2 * radius) : SPACINGS + 1;
    held.size = 0;
    track.readings().read(Long.MIN_VALUE, time, true, radius, held);
    held.reverse(0);
    int before = held.size;
    if (time < Long.MAX_VALUE) {
      track.readings().read(time + 1, Long.MAX_VALUE, false, radius, held);
    }
    holdsFirst = before < radius;
    holdsLast = held.size - before < radius;
    return before - 1;
  }

  boolean has(int index) {
    return index >= 0 && index < held.size;
  }

  long time(int index) {
    return held.times[index];
  }

  long bits(int index) {
    return held.values[0][index];
  }

  /**
   * Measures the gap between the readings at two times, as if there were none between them.
   *
   * @param period the one that the user gave, or 0
   */
  Gap gap(long start, long end, long period, long day) {
    StepLearner times = new StepLearner();
    long reach = Cycles.of(period == 0 ? day : period).reach();
    int first = floor(start);
    long startBits = bits(first);
    long earliest = Numbers.earlier(start, reach);
    for (int i = first; i >= Math.max(0, first - SPACINGS) && time(i) >= earliest; i--) {
      times.add(time(i));
    }
    int last = has(first + 1) && time(first + 1) == end ? first + 1 : floor(end);
    long latest = Numbers.later(end, reach);
    for (int i = last; i <= last + SPACINGS && has(i) && time(i) <= latest; i++) {
      times.add(time(i));
    }
    double spacing =
        times
            .cadence()
            .map(each -> (double) each.spacing())
            .orElse(Math.max(1, Line.distance(start, end)));
    Cycles cycles = period == 0 ? Cycles.of(spacing, day) : Cycles.of(period);
    return new Gap(start, startBits, end, bits(last), spacing, cycles, false);
  }
}
