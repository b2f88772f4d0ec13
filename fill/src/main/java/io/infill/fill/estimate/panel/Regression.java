package io.infill.fill.estimate.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A prediction of every row as a weighted sum of columns, with about the least absolute error.
 *
 * @param fitted under the weights that all rows give
 * @param tried under weights that have seen neither the row nor its block, for honest trials
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Regression(double[] fitted, double[] tried) {
  private static final int ROUNDS = 2;
  private static final int FOLDS = 6;
  private static final int SHORTEST_BLOCK = 96;

  /** Errors below this share of the mean error all count alike. */
  private static final double SMALL_ERROR = 0.5;

  /** Each column is shrunk as if so many rows had said that it is of no use. */
  private static final double RIDGE_ROWS = 20;

  /**
   * Fits columns without holes to a target.
   *
   * @param lag 0 to explain levels; else changes over so many rows, which leaves the level open
   */
  static Regression of(Panel panel, List<double[]> columns, double[] target, int lag) {
    List<double[]> inputs = new ArrayList<>();
    for (double[] column : columns) {
      double[] input = lag == 0 ? column : Columns.changes(column, lag);
      Arrays.fill(input, 0, lag, 0);
      inputs.add(input);
    }
    double[] wanted = lag == 0 ? target.clone() : Columns.changes(target, lag);
    double[] weights = panel.weights.clone();
    for (int i = 0; i < wanted.length; i++) {
      if (Double.isNaN(wanted[i])) {
        wanted[i] = 0;
        weights[i] = 0;
      }
    }
    int block =
        Math.max(1, Math.min(panel.rows / FOLDS, Math.max(SHORTEST_BLOCK, 2 * panel.length)));
    double[] say = weights.clone();
    double[] errors = wanted;
    double[][][] sums = {};
    double[] slopes = {};
    double ridge = 0;
    for (int round = 0; round < ROUNDS; round++) {
      double small = SMALL_ERROR * Math.sqrt(square(errors, say));
      for (int i = 0; round > 0 && i < say.length; i++) {
        double size = Math.abs(errors[i]);
        say[i] = size > small ? weights[i] * small / size : weights[i];
      }
      double unexplained = square(errors, say) / square(wanted, say);
      ridge = unexplained > 0 ? RIDGE_ROWS * Math.min(1, unexplained) / panel.totalWeight : 0;
      sums = sums(inputs, wanted, say, block);
      slopes = solve(sums, -1, ridge);
      errors =
          round + 1 < ROUNDS ? Columns.minus(wanted, apply(inputs, slopes, panel.rows)) : errors;
    }
    return new Regression(
        apply(columns, slopes, panel.rows), blind(panel, columns, sums, ridge, block));
  }

  /** Predicts each block under the weights of the folds that it is not in. */
  private static double[] blind(
      Panel panel, List<double[]> columns, double[][][] sums, double ridge, int block) {
    double[] tried = new double[panel.rows];
    for (int fold = 0; fold < FOLDS; fold++) {
      double[] blind = solve(sums, fold, ridge);
      for (int from = fold * block; from < tried.length; from += FOLDS * block) {
        for (int c = 0; c < blind.length; c++) {
          Columns.addTo(
              tried, blind[c], columns.get(c), from, Math.min(tried.length, from + block));
        }
      }
    }
    return tried;
  }

  /** Returns the same prediction, moved to where its misses are centred. */
  Regression centred(Panel panel) {
    double[] misses = Columns.minus(panel.target, fitted);
    double mean = Columns.mean(misses, panel.weights);
    Arrays.setAll(misses, i -> misses[i] - mean);
    double[] level = new double[panel.rows];
    Arrays.fill(level, mean + Columns.mean(Columns.clipped(misses, 1), panel.weights));
    return plus(new Regression(level, level));
  }

  Regression plus(Regression other) {
    Regression sum = new Regression(fitted.clone(), tried.clone());
    Columns.addTo(sum.fitted, 1, other.fitted);
    Columns.addTo(sum.tried, 1, other.tried);
    return sum;
  }

  private static double square(double[] values, double[] weights) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      sum += weights[i] * values[i] * values[i];
      total += weights[i];
    }
    return sum / total;
  }

  /** Returns each fold's share of the normal equations: their lower half, then the right side. */
  private static double[][][] sums(
      List<double[]> inputs, double[] wanted, double[] say, int block) {
    int width = inputs.size();
    double[][][] sums = new double[FOLDS][width + 1][width];
    double[] weighted = new double[say.length];
    for (int a = 0; a < width; a++) {
      double[] input = inputs.get(a);
      for (int i = 0; i < say.length; i++) {
        weighted[i] = say[i] * input[i];
      }
      for (int b = a; b <= width; b++) {
        double[] other = b < width ? inputs.get(b) : wanted;
        for (int from = 0; from < say.length; from += block) {
          sums[from / block % FOLDS][b][a] +=
              Columns.dot(weighted, other, from, Math.min(say.length, from + block));
        }
      }
    }
    return sums;
  }

  private static double[] solve(double[][][] sums, int leftOut, double ridge) {
    int width = sums[0].length - 1;
    double[][] all = new double[width + 1][width];
    for (int fold = 0; fold < FOLDS; fold++) {
      for (int row = 0; fold != leftOut && row <= width; row++) {
        Columns.addTo(all[row], 1, sums[fold][row]);
      }
    }
    for (int i = 0; i < width; i++) {
      all[i][i] *= 1 + ridge;
    }
    return new Cholesky(Arrays.copyOf(all, width)).solve(all[width]);
  }

  private static double[] apply(List<double[]> columns, double[] slopes, int rows) {
    double[] sums = new double[rows];
    for (int c = 0; c < slopes.length; c++) {
      Columns.addTo(sums, slopes[c], columns.get(c));
    }
    return sums;
  }
}
