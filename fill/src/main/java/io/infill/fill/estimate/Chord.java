package io.infill.fill.estimate;

import io.infill.fill.math.Line;

/** The straight line between two readings: the ends of the gap, or of a trial. */
record Chord(long start, double startValue, long end, double endValue) {
  static final Chord NONE = new Chord(0, Double.NaN, 1, Double.NaN);

  /** The roughness looks at this many steps outside each end. */
  private static final int ROUGH_STEPS = 4;

  /** Returns how far along a time is, from 0 to 1. */
  double share(long time) {
    return (double) (time - start) / (double) (end - start);
  }

  double line(long time) {
    return Line.at(start, startValue, end, endValue, time);
  }

  boolean isLevel() {
    return startValue == endValue;
  }

  /** Returns the distance of some steps, if the whole has {@code steps}. */
  long stride(int count, long steps) {
    return Math.round((double) count * (double) (end - start) / (double) steps);
  }

  /** Returns how much the series moves in one step, across the chord and just outside it. */
  double roughness(Curve curve, long steps) {
    double sum = Math.abs(endValue - startValue) / Math.sqrt((double) steps);
    int count = 1;
    for (int side = -1; side <= 1; side += 2) {
      double inner = side < 0 ? startValue : endValue;
      for (int step = 1; step <= ROUGH_STEPS; step++) {
        double outer = curve.at((side < 0 ? start : end) + side * stride(step, steps));
        if (!Double.isNaN(outer - inner)) {
          sum += Math.abs(outer - inner);
          count++;
        }
        inner = outer;
      }
    }
    return sum / count;
  }
}
