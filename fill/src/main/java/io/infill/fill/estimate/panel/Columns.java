package io.infill.fill.estimate.panel;

import java.util.Arrays;

/** Arithmetic on columns of numbers. */
public final class Columns {
  /** Quantiles are taken from about this many rows. */
  private static final int SAMPLED = 64;

  /** A value this many usual ranges outside the usual range is a glitch. */
  private static final double WILD = 12;

  /** A counter may have been reset in this share of its steps. */
  private static final double RESETS = 0.01;

  private Columns() {}

  /** Keeps four sums, so that no addition waits for the one before. */
  static double dot(double[] a, double[] b, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i + 3 < to; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  static void addTo(double[] sums, double factor, double[] column) {
    addTo(sums, factor, column, 0, sums.length);
  }

  static void addTo(double[] sums, double factor, double[] column, int from, int to) {
    for (int i = from; i < to; i++) {
      sums[i] += factor * column[i];
    }
  }

  static double[] minus(double[] a, double[] b) {
    double[] difference = a.clone();
    addTo(difference, -1, b);
    return difference;
  }

  /** Returns each row less the one {@code lag} before it. */
  static double[] changes(double[] column, int lag) {
    double[] changes = new double[column.length];
    Arrays.fill(changes, 0, Math.min(lag, changes.length), Double.NaN);
    for (int i = lag; i < changes.length; i++) {
      changes[i] = column[i] - column[i - lag];
    }
    return changes;
  }

  /** Returns the weighted mean of the known rows, or 0. */
  static double mean(double[] column, double[] weights) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < column.length; i++) {
      if (!Double.isNaN(column[i])) {
        sum += weights[i] * column[i];
        total += weights[i];
      }
    }
    return total == 0 ? 0 : sum / total;
  }

  /** Returns the mean size of the known rows, or 0. */
  static double meanSize(double[] column) {
    double sum = 0;
    int count = 0;
    for (double value : column) {
      if (!Double.isNaN(value)) {
        sum += Math.abs(value);
        count++;
      }
    }
    return count == 0 ? 0 : sum / count;
  }

  /** Returns a column cut off at some times its mean size. */
  static double[] clipped(double[] column, double times) {
    double limit = times * meanSize(column);
    double[] clipped = new double[column.length];
    for (int i = 0; i < clipped.length; i++) {
      clipped[i] = Math.max(-limit, Math.min(limit, column[i]));
    }
    return clipped;
  }

  /** Returns the weighted correlation of two centred columns where both are known, or 0. */
  static double correlation(double[] a, double[] b, double[] weights) {
    double ab = 0;
    double aa = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      double product = a[i] * b[i];
      if (!Double.isNaN(product)) {
        ab += weights[i] * product;
        aa += weights[i] * a[i] * a[i];
        bb += weights[i] * b[i] * b[i];
      }
    }
    double correlation = ab / Math.sqrt(aa) / Math.sqrt(bb);
    return Double.isFinite(correlation) ? correlation : 0;
  }

  /** Makes the values unknown that lie far from nearly all others. */
  public static void dropGlitches(double[] column) {
    double[] sample = new double[2 * SAMPLED];
    int count = 0;
    for (int i = 0; i < column.length; i += column.length / SAMPLED | 1) {
      if (!Double.isNaN(column[i]) && count < sample.length) {
        sample[count++] = column[i];
      }
    }
    Arrays.sort(sample, 0, count);
    double low = sample[count / 16];
    double high = sample[Math.max(0, count - 1 - count / 16)];
    double margin = WILD * (high - low);
    for (int i = 0; i < column.length && margin > 0; i++) {
      if (column[i] < low - margin || column[i] > high + margin) {
        column[i] = Double.NaN;
      }
    }
  }

  /** Returns whether a column rises, and falls only at a rare reset. */
  static boolean counts(double[] column) {
    int rises = 0;
    int falls = 0;
    for (int i = 1; i < column.length; i++) {
      rises += column[i] > column[i - 1] ? 1 : 0;
      falls += column[i] < column[i - 1] ? 1 : 0;
    }
    return rises > 0 && falls <= RESETS * rises;
  }

  /** Returns the rises of a counter, which are unknown at a reset. */
  static double[] rises(double[] counter) {
    double[] rises = changes(counter, 1);
    Arrays.setAll(rises, i -> rises[i] < 0 ? Double.NaN : rises[i]);
    return rises;
  }
}
