package io.infill.files.survey;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The few lowest and highest different numbers of a column, each with its count. */
final class Extremes {
  private static final int KEPT = 6;

  private final double[] lowest = new double[KEPT];
  private final double[] negatedHighest = new double[KEPT];
  private final long[] lowCounts = new long[KEPT];
  private final long[] highCounts = new long[KEPT];
  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;

  Extremes() {
    Arrays.fill(lowest, low);
    Arrays.fill(negatedHighest, low);
  }

  /** Takes a finite number. */
  void add(double value) {
    if (value <= low) {
      low = insert(lowest, lowCounts, value);
    }
    if (value >= high) {
      high = -insert(negatedHighest, highCounts, -value);
    }
  }

  private static double insert(double[] values, long[] counts, double value) {
    int at = 0;
    while (values[at] < value) {
      at++;
    }
    if (values[at] > value) {
      for (int i = KEPT - 1; i > at; i--) {
        values[i] = values[i - 1];
        counts[i] = counts[i - 1];
      }
      values[at] = value;
      counts[at] = 0;
    }
    counts[at]++;
    return values[KEPT - 1];
  }

  /** Returns the largest size of any number, or 0. */
  double largest() {
    return lowCounts[0] == 0 ? 0 : Math.max(-lowest[0], -negatedHighest[0]);
  }

  /** Adds the counts to a map; as thousands if the numbers' mark turned out to group digits. */
  void addTo(Map<Double, Long> counts, boolean areThousands) {
    Map<Double, Long> own = new HashMap<>();
    for (int i = 0; i < KEPT && lowCounts[i] > 0; i++) {
      own.put(lowest[i] + 0.0, lowCounts[i]);
      own.put(0.0 - negatedHighest[i], highCounts[i]);
    }
    own.forEach(
        (value, count) ->
            counts.merge(areThousands ? Math.rint(1000 * value) : value, count, Long::sum));
  }
}
