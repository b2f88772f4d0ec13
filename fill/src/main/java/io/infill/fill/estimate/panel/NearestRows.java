package io.infill.fill.estimate.panel;

import java.util.Arrays;
import java.util.List;

/**
 * Predicts a row from those in which the other columns were most alike. It follows what no weighted
 * sum can, such as a road that fills up.
 */
final class NearestRows {
  private static final int NEAREST = 8;

  /** They are sought among so many rows for which the regression predicts nearly the same. */
  private static final int SOUGHT = 112;

  /** The share of the regression's slope that is followed from a neighbour to the row. */
  private static final double SLOPE = 0.3;

  /** The rows furthest from the gap seem this much less alike. */
  private static final double FAR = 0.1;

  private final Panel panel;
  private final double[] regressed;
  private final float[][] byRow;

  /** The known rows in the order of the regression, and in that order what is compared. */
  private final int[] rows;

  private final float[] levels;
  private final float[][] columns;
  private final float[] handicaps;
  private final float[] distances;

  private final double[] predicted;
  private final int[] nearest = new int[NEAREST];
  private final float[] least = new float[NEAREST];

  /** Compares rows by some columns, each with a say. The first is the regression itself. */
  NearestRows(Panel panel, List<double[]> compared, double[] says, double[] regressed) {
    this.panel = panel;
    this.regressed = regressed;
    double total = Arrays.stream(says).sum();
    byRow = new float[compared.size()][];
    Arrays.setAll(byRow, c -> standardised(compared.get(c), says[c] / total));
    rows = inOrder(byRow[0]);
    levels = gathered(byRow[0]);
    columns = Arrays.stream(byRow).map(this::gathered).toArray(float[][]::new);
    handicaps = new float[rows.length];
    for (int i = 0; i < rows.length; i++) {
      handicaps[i] = (float) (FAR * (1 - panel.weights[rows[i]]));
    }
    distances = new float[rows.length];
    predicted = new double[panel.rows];
    Arrays.fill(predicted, Double.NaN);
  }

  private float[] standardised(double[] column, double say) {
    double mean = Columns.mean(column, panel.weights);
    double size = 0;
    for (double value : column) {
      size += Math.abs(value - mean);
    }
    double factor = size > 0 ? Math.sqrt(say) * column.length / size : 0;
    float[] scaled = new float[column.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = (float) (factor * (column[i] - mean));
    }
    return scaled;
  }

  /** Sorts each row's number behind the bits of its value, which boxes nothing. */
  private int[] inOrder(float[] values) {
    long[] keys = new long[panel.known];
    for (int row = 0, count = 0; row < values.length; row++) {
      if (panel.weights[row] > 0) {
        int bits = Float.floatToIntBits(values[row]);
        keys[count++] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << Integer.SIZE | row;
      }
    }
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  private float[] gathered(float[] values) {
    float[] gathered = new float[rows.length];
    for (int i = 0; i < gathered.length; i++) {
      gathered[i] = values[rows[i]];
    }
    return gathered;
  }

  /** Predicts a row from others, and from none that a gap around it would hide. */
  double at(int row) {
    if (Double.isNaN(predicted[row])) {
      int place = Arrays.binarySearch(levels, byRow[0][row]);
      int middle = place < 0 ? -place - 1 : place;
      int from = Math.max(0, Math.min(rows.length - SOUGHT, middle - SOUGHT / 2));
      int to = Math.min(rows.length, from + SOUGHT);
      System.arraycopy(handicaps, from, distances, from, to - from);
      for (int c = 0; c < columns.length; c++) {
        addSquares(distances, columns[c], byRow[c][row], from, to);
      }
      predicted[row] = vote(row, findNearest(row, from, to));
    }
    return predicted[row];
  }

  private static void addSquares(float[] sums, float[] column, float own, int from, int to) {
    for (int i = from; i < to; i++) {
      sums[i] += (column[i] - own) * (column[i] - own);
    }
  }

  private int findNearest(int row, int from, int to) {
    int hidden = panel.isInGap(row) ? 0 : panel.length / 2 + 1;
    Arrays.fill(least, Float.POSITIVE_INFINITY);
    int found = 0;
    for (int i = from; i < to; i++) {
      if (distances[i] < least[NEAREST - 1] && Math.abs(rows[i] - row) > hidden) {
        int at = NEAREST - 1;
        for (; at > 0 && least[at - 1] > distances[i]; at--) {
          least[at] = least[at - 1];
          nearest[at] = nearest[at - 1];
        }
        least[at] = distances[i];
        nearest[at] = rows[i];
        found++;
      }
    }
    return Math.min(found, NEAREST);
  }

  /** Returns the mean of what the neighbours say, without the highest and the lowest. */
  private double vote(int row, int count) {
    double sum = 0;
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      double vote = panel.target[nearest[i]] + SLOPE * (regressed[row] - regressed[nearest[i]]);
      sum += vote;
      lowest = Math.min(lowest, vote);
      highest = Math.max(highest, vote);
    }
    return count <= 2 ? regressed[row] : (sum - lowest - highest) / (count - 2);
  }
}
