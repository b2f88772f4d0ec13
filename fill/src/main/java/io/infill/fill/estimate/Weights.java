package io.infill.fill.estimate;

/** Turns a row of hints into a distance from the line. */
final class Weights {
  static final Weights NONE = new Weights(new int[0], new double[0], new double[0]);

  /** A hint counts up to this many times the largest in the trials. More may be a glitch. */
  private static final double FURTHEST = 2;

  private final int[] places;
  private final double[] weights;
  private final double[] tried;

  /** Takes, for some places in a row, the weight and the largest size that it was fitted on. */
  Weights(int[] places, double[] weights, double[] tried) {
    this.places = places;
    this.weights = weights;
    this.tried = tried;
  }

  /** Returns the weighted sum of the row that starts at an index. */
  double apply(double[] rows, int index) {
    double sum = 0;
    for (int i = 0; i < places.length; i++) {
      double hint = Hint.orZero(rows[index + places[i]]);
      double limit = FURTHEST * tried[i];
      sum += weights[i] * (Math.abs(hint) > limit ? Math.copySign(limit, hint) : hint);
    }
    return sum;
  }
}
