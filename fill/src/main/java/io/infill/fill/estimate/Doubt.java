package io.infill.fill.estimate;

import java.util.Arrays;

/**
 * How far off a sum over gaps may be. The errors of separate gaps partly cancel, so their widths
 * add as squares. But an estimate that leans to one side does so in gap after gap, and that adds up
 * in full.
 */
public final class Doubt {
  /** The share of true totals that the band is meant to hold. */
  private static final double COVERAGE = 0.9;

  /** In the square of a 90% width, a lean near the size of the noise counts about this often. */
  private static final double WEIGHT_OF_LEAN = 2;

  private double squares;
  private double lean;
  private double ownLeans;

  /** How far the truth can lie below and above at all. */
  private double roomBelow;

  private double roomAbove;

  /** Adds a gap, from the signed errors of its trials, which it reorders. */
  void add(double[] errors, double below, double above) {
    double mean = Arrays.stream(errors).average().orElse(0);
    lean += mean;
    ownLeans += mean * mean;
    Arrays.setAll(errors, i -> Math.abs(errors[i]));
    Arrays.sort(errors);
    double rank = Math.min(errors.length, COVERAGE * (errors.length + 1)) - 1;
    int lower = Math.min(errors.length - 2, (int) rank);
    double half = errors[lower] + (rank - lower) * (errors[lower + 1] - errors[lower]);
    add(half, below, above);
  }

  /** Adds a gap with half of its band. */
  void add(double half, double below, double above) {
    squares += Math.pow(Math.min(half, Math.max(below, above)), 2);
    roomBelow += below;
    roomAbove += above;
  }

  /** Adds a gap that has no band, so that the sum has none. */
  public void addUnknown() {
    squares = Double.NaN;
  }

  /** Returns the distance down to the lower end of the band, or NaN if there is none. */
  public double below() {
    return Math.min(roomBelow, half());
  }

  /** Returns the distance up to the upper end. */
  public double above() {
    return Math.min(roomAbove, half());
  }

  private double half() {
    double half = Math.sqrt(squares + WEIGHT_OF_LEAN * Math.max(0, lean * lean - ownLeans));
    return Double.isFinite(half) ? half : Double.NaN;
  }
}
