package io.infill.fill.estimate;

/** The median of a few numbers. */
final class Median {
  private Median() {}

  /** Sorts the first {@code count} values, which are not NaN; returns NaN if there are none. */
  static double of(double[] values, int count) {
    for (int i = 1; i < count; i++) {
      double value = values[i];
      int at = i;
      for (; at > 0 && values[at - 1] > value; at--) {
        values[at] = values[at - 1];
      }
      values[at] = value;
    }
    return count == 0 ? Double.NaN : (values[(count - 1) / 2] + values[count / 2]) / 2;
  }
}
