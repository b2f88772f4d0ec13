package io.infill.fill.estimate;

import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;

/**
 * The time between two readings, and the scale on which the series is looked at around it.
 *
 * @param startBits the value at the start, in the type of the readings
 * @param spacing the usual distance between readings here
 * @param isOpen whether no reading follows, so that the end is only how far one looks ahead
 */
public record Gap(
    long start,
    long startBits,
    long end,
    long endBits,
    double spacing,
    Cycles cycles,
    boolean isOpen) {
  /** Beyond this, and {@link io.infill.fill.ops.Policy#LONGEST_PERIOD}, offsets could overflow. */
  private static final double WIDEST_SPACING = 0x1p52;

  long length() {
    return end - start;
  }

  /** Returns the length of the series' "day". */
  public long period() {
    return cycles.period();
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
    return Numbers.atMost(length(), cycles.reach()) && spacing <= WIDEST_SPACING && steps() > 1;
  }

  /** Returns whether a reading is missing, and the rows of a lattice can be counted in ticks. */
  boolean allowsLattice() {
    return Numbers.atMost(length(), Lattice.REACH) && spacing <= WIDEST_SPACING && steps() > 1;
  }

  /** Returns the open gap of some steps after the reading at which this one starts. */
  Gap ahead(long steps) {
    long horizon = Numbers.later(start, (long) Math.min(0x1p62, (double) steps * spacing));
    return new Gap(start, startBits, horizon, startBits, spacing, cycles, true);
  }

  /** Returns the first time that may be read. */
  long earliest() {
    return Numbers.earlier(start, cycles.reach());
  }

  /** Returns the last time that may be read. */
  long latest() {
    return Numbers.later(end, cycles.reach());
  }
}
