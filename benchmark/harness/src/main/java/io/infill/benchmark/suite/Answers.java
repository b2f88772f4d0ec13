package io.infill.benchmark.suite;

/** Compares a system's answers with those of the plain arrays. */
final class Answers {
  /** Sums and lines may be computed in another order. One wrong point moves them far more. */
  private static final double TOLERANCE = 1e-9;

  private Answers() {}

  /** Requires a stored value bit for bit. */
  static void same(double expected, double actual, int series, long time) {
    if (Double.compare(expected, actual) != 0) {
      throw wrong(expected, actual, series, time);
    }
  }

  /** Requires a computed value up to rounding. */
  static void near(double expected, double actual, int series, long time) {
    if (!(Math.abs(expected - actual) <= TOLERANCE)) {
      same(expected, actual, series, time);
    }
  }

  private static IllegalStateException wrong(double expected, double actual, int series, long at) {
    return new IllegalStateException(
        "Wrong answer for series %s at %s: %s instead of %s"
            .formatted(series, at, actual, expected));
  }
}
