package io.infill.fill.estimate;

import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;

/**
 * The time between two readings, and the scale on which the series is looked at around it.
 *
 * @param startBits the value at the start, in the type of the readings
 * @param spacing the usual distance between readings here
 * @param period the length of the series' "day"
 */
record Gap(long start, long startBits, long end, long endBits, double spacing, long period) {
  /** An estimate reads this many periods on each side of its gap, and no further. */
  static final int PERIODS_AROUND = 28;

  /** Beyond this, and {@link Policy#LONGEST_PERIOD}, offsets could overflow. */
  private static final double WIDEST_SPACING = 0x1p52;

  long length() {
    return end - start;
  }

  /** Returns into how many usual spacings the gap divides: one more than the readings it lacks. */
  long steps() {
    return Math.max(1, Math.round(Line.distance(start, end) / spacing));
  }

  /** Returns the offset of the place at which a missing reading belongs, counted from 1. */
  long cell(long step) {
    return Math.round((double) step * (double) length() / (double) steps());
  }

  /** Returns whether a reading is missing, and a stretch as long fits beside the gap. */
  boolean allowsTrials() {
    return Numbers.atMost(length(), PERIODS_AROUND * period)
        && spacing <= WIDEST_SPACING
        && steps() > 1;
  }

  /** Returns the first time that may be read. */
  static long earliest(long start, long period) {
    return Numbers.earlier(start, PERIODS_AROUND * period);
  }

  /** Returns the last time that may be read. */
  static long latest(long end, long period) {
    return Numbers.later(end, PERIODS_AROUND * period);
  }
}
