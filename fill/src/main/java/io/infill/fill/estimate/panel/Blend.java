package io.infill.fill.estimate.panel;

import io.infill.fill.estimate.panel.Stretches.Check;
import java.util.Arrays;
import java.util.List;

/**
 * The share of each predictor, as their errors in the trials advise. The first is the plain one.
 */
final class Blend {
  /** It is made of this many equal shares. */
  private static final int SHARES = 10;

  /** A blend that surely cuts the plain error by this share is fully trusted. */
  private static final double CONVINCING_GAIN = 0.1;

  final double[] shares;

  /** From 0, which leaves the plain predictor, to 1. */
  final double trust;

  /** The trials' error as a share of the plain one's. */
  final double errorShare;

  /**
   * Takes each predictor's error at each check, in trials of a length.
   *
   * @param flattery the share by which trials that all overlap may understate an error
   */
  Blend(double[][] errors, List<Check> checks, int length, double flattery) {
    shares = new double[errors.length];
    double[] sums = new double[checks.size()];
    for (int share = 0; share < SHARES; share++) {
      int best = best(errors, sums);
      shares[best] += 1.0 / SHARES;
      Columns.addTo(sums, 1, errors[best]);
    }
    double gain = sureGain(errors[0], mixed(errors), checks, length, flattery);
    trust = gain > 0 ? Math.min(1, gain / CONVINCING_GAIN) : 0;
    Arrays.setAll(shares, way -> trust * shares[way] + (way == 0 ? 1 - trust : 0));
    errorShare = trust == 0 ? 1 : Columns.meanSize(mixed(errors)) / Columns.meanSize(errors[0]);
  }

  /** Returns the predictor with which the errors so far become least. */
  private static int best(double[][] errors, double[] sums) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int way = 0; way < errors.length; way++) {
      double size = 0;
      for (int i = 0; i < sums.length; i++) {
        size += Math.abs(sums[i] + errors[way][i]);
      }
      if (size < least) {
        best = way;
        least = size;
      }
    }
    return best;
  }

  /** Returns the gain less its standard error, for which each run of overlapping trials is one. */
  private static double sureGain(
      double[] plain, double[] ours, List<Check> checks, int length, double flattery) {
    double share = Columns.meanSize(ours) / Columns.meanSize(plain);
    double squares = 0;
    int runs = 0;
    for (int i = 0; i < plain.length; runs++) {
      double excess = 0;
      for (int end = checks.get(i).start() + length;
          i < plain.length && checks.get(i).start() < end;
          i++) {
        excess += Math.abs(ours[i]) - share * Math.abs(plain[i]);
      }
      squares += excess * excess;
    }
    double seen = Math.sqrt(squares) / (plain.length * Columns.meanSize(plain));
    return 1 - share - seen - flattery * share / runs;
  }

  /** Returns the errors of the blend. */
  double[] mixed(double[][] errors) {
    double[] mixed = new double[errors[0].length];
    for (int way = 0; way < errors.length; way++) {
      if (shares[way] > 0) {
        Columns.addTo(mixed, shares[way], errors[way]);
      }
    }
    return mixed;
  }
}
