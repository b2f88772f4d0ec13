package io.infill.fill.estimate.panel;

import java.util.Arrays;
import java.util.List;

/**
 * Predicts a row from those in which the other columns were most alike. It follows what no weighted
 * sum can, such as a road that fills up.
 */
final class NearestRows {
  private static final int NEAREST = 10;

  /** The share of the regression's slope that is followed from a neighbour to the row. */
  private static final double SLOPE = 0.3;

  private static final double FAR = 0.1;

  private final Panel panel;
  private final double[] regressed;
  private final float[][] columns;

  /** The distance of each row from any other, before their columns are compared. */
  private final float[] handicaps;

  private final float[] distances;
  private final double[] known;
  private final int[] nearest = new int[NEAREST];
  private final float[] least = new float[NEAREST];
  private final double[] votes = new double[NEAREST];

  /** Compares rows by some columns, each with a say. */
  NearestRows(Panel panel, List<double[]> compared, double[] says, double[] regressed) {
    this.panel = panel;
    this.regressed = regressed;
    columns = new float[compared.size()][panel.rows];
    double total = Arrays.stream(says).sum();
    for (int c = 0; c < columns.length; c++) {
      double[] centred = compared.get(c).clone();
      double mean = Columns.mean(centred, panel.weights);
      Arrays.setAll(centred, i -> centred[i] - mean);
      double size = Columns.meanSize(centred);
      double factor = size > 0 ? Math.sqrt(says[c] / total) / size : 0;
      for (int i = 0; i < panel.rows; i++) {
        columns[c][i] = (float) (factor * centred[i]);
      }
    }
    handicaps = new float[panel.rows];
    for (int i = 0; i < handicaps.length; i++) {
      handicaps[i] =
          panel.weights[i] > 0 ? (float) (FAR * (1 - panel.weights[i])) : Float.POSITIVE_INFINITY;
    }
    distances = new float[panel.rows];
    known = new double[panel.rows];
    Arrays.fill(known, Double.NaN);
  }

  /** Predicts a row from others, and from none that a gap around it would hide. */
  double at(int row) {
    if (Double.isNaN(known[row])) {
      measure(row);
      int hidden = panel.isInGap(row) ? 0 : panel.length / 2 + 1;
      Arrays.fill(
          distances,
          Math.max(0, row - hidden),
          Math.min(panel.rows, row + hidden + 1),
          Float.POSITIVE_INFINITY);
      known[row] = vote(row, findNearest());
    }
    return known[row];
  }

  private void measure(int row) {
    float[] sums = distances;
    System.arraycopy(handicaps, 0, sums, 0, sums.length);
    for (float[] column : columns) {
      float own = column[row];
      for (int i = 0; i < sums.length; i++) {
        sums[i] += (column[i] - own) * (column[i] - own);
      }
    }
  }

  private int findNearest() {
    Arrays.fill(least, Float.POSITIVE_INFINITY);
    int found = 0;
    float limit = Float.POSITIVE_INFINITY;
    for (int i = 0; i < distances.length; i++) {
      if (distances[i] < limit) {
        int at = NEAREST - 1;
        for (; at > 0 && least[at - 1] > distances[i]; at--) {
          least[at] = least[at - 1];
          nearest[at] = nearest[at - 1];
        }
        least[at] = distances[i];
        nearest[at] = i;
        limit = least[NEAREST - 1];
        found++;
      }
    }
    return Math.min(found, NEAREST);
  }

  /** Returns the mean of the middle half of what the neighbours say. */
  private double vote(int row, int count) {
    for (int i = 0; i < count; i++) {
      votes[i] = panel.target[nearest[i]] + SLOPE * (regressed[row] - regressed[nearest[i]]);
    }
    Arrays.sort(votes, 0, count);
    double sum = 0;
    for (int i = count / 4; i < count - count / 4; i++) {
      sum += votes[i];
    }
    return count == 0 ? regressed[row] : sum / (count - count / 4 * 2);
  }
}
