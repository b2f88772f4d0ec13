package io.infill.fill.estimate.panel;

/** Solves equations whose matrix is symmetric and positive definite. */
final class Cholesky {
  /** An unknown that the others explain but for this share is left at 0. */
  private static final double REDUNDANT = 1e-12;

  private final double[][] lower;

  /** Reads the lower half of a matrix. */
  Cholesky(double[][] matrix) {
    lower = new double[matrix.length][];
    for (int i = 0; i < lower.length; i++) {
      double[] row = new double[i + 1];
      lower[i] = row;
      for (int j = 0; j < i; j++) {
        row[j] = (matrix[i][j] - Columns.dot(row, lower[j], 0, j)) / lower[j][j];
      }
      double rest = matrix[i][i] - Columns.dot(row, row, 0, i);
      row[i] = rest > REDUNDANT * matrix[i][i] ? Math.sqrt(rest) : Double.POSITIVE_INFINITY;
    }
  }

  double[] solve(double[] right) {
    double[] x = new double[lower.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = (right[i] - Columns.dot(lower[i], x, 0, i)) / lower[i][i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      for (int j = 0; j < i; j++) {
        x[j] -= lower[i][j] * x[i];
      }
    }
    return x;
  }

  double[][] inverse() {
    double[][] inverse = new double[lower.length][];
    for (int i = 0; i < inverse.length; i++) {
      double[] unit = new double[inverse.length];
      unit[i] = 1;
      inverse[i] = solve(unit);
    }
    return inverse;
  }
}
