package io.infill.fill.estimate;

import io.infill.fill.estimate.Trials.Trial;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the weights under which the hints best explain how far the trials' checks lie off their
 * lines. It minimises about the sum of absolute errors, so that one spike cannot set the weights:
 * least squares, repeated with each check counting less the larger its error was.
 */
final class Fitter {
  private static final int ROUNDS = 4;
  private static final int AT_ONCE = 4;

  /** Errors below this share of the line's mean error all count alike. */
  private static final double SMALL_ERROR = 0.2;

  /** Stiffens the diagonal, so that hints which say the same thing share their weight. */
  private static final double RIDGE = 1.01;

  /** A hint that is unknown at more than this share of the checks gets no weight. */
  private static final double MOST_UNKNOWN = 0.5;

  private final int width;

  /** The places in a row of the hints that are used. */
  private final int[] used;

  /**
   * By used hint, then by check, with the misses last; all scaled by their trial's relevance. The
   * first half's checks come first.
   */
  private final double[][] columns;

  private final int split;
  private final int checks;

  Fitter(Trials trials, Hints hints) {
    width = hints.width();
    checks = trials.checks;
    used = IntStream.range(0, width).filter(i -> hints.isUseful(i) && isKnown(trials, i)).toArray();
    columns = new double[used.length + 1][checks];
    split = copy(trials, 0, 0);
    copy(trials, 1, split);
  }

  private boolean isKnown(Trials trials, int hint) {
    int unknown = 0;
    for (int check = 0; check < checks; check++) {
      unknown += Double.isNaN(trials.rows[check * width + hint]) ? 1 : 0;
    }
    return unknown <= MOST_UNKNOWN * checks;
  }

  private int copy(Trials trials, int half, int from) {
    int next = from;
    for (int i = 0; i < trials.all.size(); i++) {
      Trial trial = trials.all.get(i);
      double relevance = trials.relevance(trial);
      for (int check = trial.firstCheck();
          Trials.half(i) == half && check < trial.endCheck();
          check++) {
        for (int hint = 0; hint < used.length; hint++) {
          columns[hint][next] = relevance * Hint.orZero(trials.rows[check * width + used[hint]]);
        }
        columns[used.length][next++] = relevance * trials.misses[check];
      }
    }
    return next;
  }

  /** Returns the weights that all trials give. */
  Weights ofAll() {
    return fit(0, checks);
  }

  /** Returns those that one half of the trials gives. */
  Weights ofHalf(int half) {
    return half == 0 ? fit(0, split) : fit(split, checks);
  }

  private Weights fit(int from, int to) {
    double[] misses = columns[used.length];
    double small = 0;
    for (int check = from; check < to; check++) {
      small += Math.abs(misses[check]);
    }
    small *= SMALL_ERROR / (to - from);
    double[] found = new double[used.length];
    double[] say = new double[checks];
    Arrays.fill(say, 1);
    for (int round = 0; round < ROUNDS && small > 0; round++) {
      if (round > 0) {
        discount(found, small, say, from, to);
      }
      found = solve(equations(say, from, to));
    }
    double[] tried = new double[used.length];
    for (int hint = 0; hint < used.length; hint++) {
      for (int check = from; check < to; check++) {
        double size = Math.abs(columns[hint][check]);
        tried[hint] = size > tried[hint] ? size : tried[hint];
      }
    }
    return new Weights(used, found, tried);
  }

  /** Sets how much say each check has, from its error under some weights. */
  private void discount(double[] weights, double small, double[] say, int from, int to) {
    System.arraycopy(columns[used.length], from, say, from, to - from);
    for (int hint = 0; hint < used.length; hint++) {
      double[] column = columns[hint];
      double weight = weights[hint];
      for (int check = from; check < to; check++) {
        say[check] -= weight * column[check];
      }
    }
    for (int check = from; check < to; check++) {
      say[check] = Math.abs(say[check]) > small ? small / Math.abs(say[check]) : 1;
    }
  }

  /** Returns the upper half of the normal equations, with their right side as a last column. */
  private double[][] equations(double[] say, int from, int to) {
    double[][] equations = new double[used.length][used.length + AT_ONCE];
    for (int row = 0; row < used.length; row++) {
      for (int column = row; column <= used.length; column += AT_ONCE) {
        addUp(say, columns[row], column, from, to, equations[row]);
      }
      equations[row][row] = equations[row][row] == 0 ? 1 : equations[row][row] * RIDGE;
    }
    return equations;
  }

  /** Multiplies a hint with four columns at once, so that no addition waits for the one before. */
  private void addUp(double[] say, double[] hint, int first, int from, int to, double[] sums) {
    double[] a = columns[first];
    double[] b = columns[Math.min(used.length, first + 1)];
    double[] c = columns[Math.min(used.length, first + 2)];
    double[] d = columns[Math.min(used.length, first + 3)];
    double sumA = 0;
    double sumB = 0;
    double sumC = 0;
    double sumD = 0;
    for (int check = from; check < to; check++) {
      double weighted = say[check] * hint[check];
      sumA += weighted * a[check];
      sumB += weighted * b[check];
      sumC += weighted * c[check];
      sumD += weighted * d[check];
    }
    sums[first] = sumA;
    sums[first + 1] = sumB;
    sums[first + 2] = sumC;
    sums[first + 3] = sumD;
  }

  /** Gaussian elimination. The ridge makes the matrix positive definite, so it needs no pivots. */
  private static double[] solve(double[][] equations) {
    int size = equations.length;
    for (int pivot = 0; pivot < size; pivot++) {
      for (int row = pivot + 1; row < size; row++) {
        double factor = equations[pivot][row] / equations[pivot][pivot];
        for (int column = row; column <= size; column++) {
          equations[row][column] -= factor * equations[pivot][column];
        }
      }
    }
    double[] solution = new double[size];
    for (int row = size - 1; row >= 0; row--) {
      double rest = equations[row][size];
      for (int column = row + 1; column < size; column++) {
        rest -= equations[row][column] * solution[column];
      }
      solution[row] = rest / equations[row][row];
    }
    return solution;
  }
}
