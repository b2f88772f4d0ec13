package io.infill.fill.estimate.panel;

import java.util.Arrays;
import java.util.List;

/**
 * Tells the rows in which errors are large from the calm ones, by signs that a gap does not hide.
 */
final class Unrest {
  /** The calmest row has at least this share of the usual error. */
  private static final double CALMEST = 0.3;

  /** The columns' disagreement is averaged over this many rows on each side. */
  private static final int AROUND = 2;

  private Unrest() {}

  /** Returns the size of error to expect in each row, as a share of the usual. */
  static double[] of(Panel panel, Predictors predictors, Companions companions) {
    double usual = Columns.meanSize(predictors.misses);
    double[] sizes = new double[panel.rows];
    Arrays.setAll(sizes, i -> Math.abs(predictors.misses[i]) / usual - 1);
    List<double[]> signs =
        List.of(
            centred(panel, predictors.regressed), centred(panel, smoothed(companions.discord())));
    double[][] among = new double[signs.size()][signs.size()];
    double[] shared = new double[signs.size()];
    for (int i = 0; i < panel.rows; i++) {
      for (int a = 0; a < shared.length && panel.weights[i] > 0; a++) {
        shared[a] += signs.get(a)[i] * sizes[i];
        for (int b = 0; b <= a; b++) {
          among[a][b] += signs.get(a)[i] * signs.get(b)[i];
        }
      }
    }
    double[] slopes = new Cholesky(among).solve(shared);
    for (int i = 0; i < sizes.length; i++) {
      double size = 1 + slopes[0] * signs.get(0)[i] + Math.max(0, slopes[1]) * signs.get(1)[i];
      sizes[i] = Double.isFinite(size) ? Math.max(CALMEST, size) : 1;
    }
    return sizes;
  }

  private static double[] smoothed(double[] column) {
    double[] means = new double[column.length];
    for (int i = 0; i < means.length; i++) {
      int count = 0;
      for (int row = Math.max(0, i - AROUND);
          row <= Math.min(means.length - 1, i + AROUND);
          row++) {
        if (!Double.isNaN(column[row])) {
          means[i] += column[row];
          count++;
        }
      }
      means[i] /= count;
    }
    return means;
  }

  /** Takes an unknown row for a usual one. */
  private static double[] centred(Panel panel, double[] column) {
    double mean = Columns.mean(column, panel.weights);
    return Arrays.stream(column).map(value -> Double.isNaN(value) ? 0 : value - mean).toArray();
  }
}
