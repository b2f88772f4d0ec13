package io.infill.fill.estimate.panel;

import io.infill.fill.estimate.panel.Panel.Offer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The columns that a panel kept, less those that break in the gap, and with their holes filled. */
final class Companions {
  private static final double RIDGE = 1.002;
  private static final double MOST_LASTING = 0.999;

  /** A column is broken if it does something this many times as much as it ever does elsewhere. */
  private static final double UNHEARD_OF = 2;

  /** A run of equal values is no sign of a frozen sensor until it is this long. */
  private static final int SHORTEST_FREEZE = 3;

  final List<Offer> kept;

  /** Each column less its rhythm, in units of its usual size, and with no hole. */
  private double[][] filled = {};

  private double[] sizes = {};
  private double[][] surprises = {};

  /** The inverse of their covariance. */
  private double[][] precision = {};

  /** The slopes of the series on them. */
  private final double[] leans;

  private final Panel panel;

  /** For each column and row, the share of a filled value that the ends of its hole tell. */
  private double[][] told = {};

  Companions(Panel panel) {
    this.panel = panel;
    kept = new ArrayList<>(panel.offers);
    kept.removeIf(this::freezes);
    for (int broken = fill(); broken >= 0; broken = fill()) {
      kept.remove(broken);
    }
    double[] weighted = new double[panel.rows];
    Arrays.setAll(weighted, i -> panel.weights[i] > 0 ? panel.weights[i] * panel.unusual[i] : 0);
    double[] shared = new double[filled.length];
    Arrays.setAll(shared, column -> Columns.dot(weighted, filled[column]) / panel.totalWeight);
    leans = Arrays.stream(precision).mapToDouble(row -> Columns.dot(row, shared)).toArray();
  }

  /** Returns how much the series moves when a column alone moves by 1. */
  double slope(int column) {
    return leans[column] / sizes[column];
  }

  /** Returns, for each row, how far the columns lie from what the others make of them. */
  double[] discord() {
    double[] sums = new double[panel.rows];
    int[] counts = new int[panel.rows];
    for (double[] column : surprises) {
      double usual = Columns.meanSize(column);
      for (int i = 0; i < sums.length; i++) {
        if (!Double.isNaN(column[i])) {
          sums[i] += Math.abs(column[i]) / usual;
          counts[i]++;
        }
      }
    }
    Arrays.setAll(sums, i -> sums[i] / counts[i]);
    return sums;
  }

  /** Returns a column in its own units, with no hole. */
  double[] values(int column) {
    double[] values = kept.get(column).values().clone();
    double[] rhythm = kept.get(column).rhythm();
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i])) {
        values[i] = rhythm[i] + sizes[column] * filled[column][i];
      }
    }
    return values;
  }

  private boolean freezes(Offer offer) {
    double[] values = offer.values();
    int inGap = 0;
    int elsewhere = 0;
    for (int i = 1, run = 0, tried = 0; i < values.length; i++) {
      boolean same = values[i] == values[i - 1];
      run = same && panel.isInGap(i) ? run + 1 : 0;
      tried = same && panel.weights[i] > 0 ? tried + 1 : 0;
      inGap = Math.max(inGap, run);
      elsewhere = Math.max(elsewhere, tried);
    }
    return inGap >= SHORTEST_FREEZE + UNHEARD_OF * elsewhere;
  }

  /** Fills the holes, unless it finds a column that is broken, which it returns; else -1. */
  private int fill() {
    int width = kept.size();
    filled = new double[width][];
    sizes = new double[width];
    told = new double[width][];
    int[] holes = new int[panel.rows];
    for (int column = 0; column < width; column++) {
      double[] own = kept.get(column).unusual().clone();
      double sum = 0;
      double total = 0;
      for (int i = 0; i < own.length; i++) {
        if (Double.isNaN(own[i])) {
          holes[i] |= 1 << column;
          own[i] = 0;
        } else {
          sum += panel.weights[i] * Math.abs(own[i]);
          total += panel.weights[i];
        }
      }
      sizes[column] = sum / total;
      for (int i = 0; i < own.length; i++) {
        own[i] /= sizes[column];
      }
      filled[column] = own;
    }
    // The first covariance takes holes for usual values. The second knows better.
    for (int round = 0; round < 2; round++) {
      precision = new Cholesky(covariance()).inverse();
      fillFromOthers(holes);
    }
    surprises = new double[width][];
    int worst = -1;
    double oddest = 0;
    for (int column = 0; column < width; column++) {
      surprises[column] = surprises(column);
      double oddness = oddness(surprises[column]);
      // Where two disagree, each surprises the other. The broken one is odd on its own too.
      oddness *= oddness > UNHEARD_OF ? oddness(kept.get(column).unusual()) : 0;
      if (oddness > oddest) {
        worst = column;
        oddest = oddness;
      }
    }
    for (int column = 0; column < width && worst < 0; column++) {
      carry(column, surprises[column]);
    }
    return worst;
  }

  private double[][] covariance() {
    double[][] covariance = new double[filled.length][filled.length];
    double[] weighted = new double[panel.rows];

    for (int a = 0; a < filled.length; a++) {
      for (int i = 0; i < weighted.length; i++) {
        weighted[i] = panel.weights[i] * filled[a][i];
      }
      for (int b = 0; b <= a; b++) {
        covariance[a][b] = Columns.dot(weighted, filled[b]) / panel.totalWeight;
      }
      covariance[a][a] *= RIDGE;
    }
    return covariance;
  }

  /** Gives the holes of each row what its other columns make likeliest. */
  private void fillFromOthers(int[] holes) {
    for (int from = 0, to; from < holes.length; from = to) {
      to = from + 1;
      while (to < holes.length && holes[to] == holes[from]) {
        to++;
      }
      if (holes[from] == 0) {
        continue;
      }
      int[] missing = members(holes[from]);
      Cholesky among = among(missing);
      double[] pulls = new double[missing.length];
      for (int row = from; row < to; row++) {
        for (int column : missing) {
          filled[column][row] = 0;
        }
        for (int m = 0; m < missing.length; m++) {
          pulls[m] = 0;
          for (int column = 0; column < filled.length; column++) {
            pulls[m] -= precision[missing[m]][column] * filled[column][row];
          }
        }
        double[] values = among.solve(pulls);
        for (int m = 0; m < missing.length; m++) {
          filled[missing[m]][row] = values[m];
        }
      }
    }
  }

  private static int[] members(int set) {
    int[] members = new int[Integer.bitCount(set)];
    for (int i = 0, rest = set; rest != 0; rest &= rest - 1) {
      members[i++] = Integer.numberOfTrailingZeros(rest);
    }
    return members;
  }

  private Cholesky among(int[] columns) {
    double[][] part = new double[columns.length][columns.length];
    for (int a = 0; a < columns.length; a++) {
      for (int b = 0; b <= a; b++) {
        part[a][b] = precision[columns[a]][columns[b]];
      }
    }
    return new Cholesky(part);
  }

  /** Returns how far a column lies from what the others make of it; unknown in its holes. */
  private double[] surprises(int column) {
    double[] own = new double[panel.rows];
    for (int other = 0; other < filled.length; other++) {
      Columns.addTo(own, precision[column][other] / precision[column][column], filled[other]);
    }
    // Adding 0 times NaN marks the holes.
    Columns.addTo(own, 0, kept.get(column).unusual());
    return own;
  }

  /** Compares the gap's largest surprise, largest jump and restlessness with any seen elsewhere. */
  private double oddness(double[] own) {
    double[] largest = new double[2];
    double[] jump = new double[2];
    double[] restless = new double[2];
    double[] moved = new double[panel.rows + 1];
    double last = Double.NaN;
    for (int i = 0; i < panel.rows; i++) {
      int side = panel.isInGap(i) ? 1 : 0;
      double step = Math.abs(own[i] - last);
      boolean counts = side == 1 || (panel.weights[i] > 0 && panel.weights[Math.max(0, i - 1)] > 0);
      moved[i + 1] = moved[i];
      if (counts && !Double.isNaN(step)) {
        largest[side] = larger(largest[side], Math.abs(own[i]));
        jump[side] = larger(jump[side], step);
        moved[i + 1] += step;
      }
      last = Double.isNaN(own[i]) ? last : own[i];
    }
    int end = panel.start + panel.length;
    restless[1] = moved[end] - moved[panel.start + 1];
    for (int to = panel.length - 1; to <= panel.rows; to++) {
      int from = to - (panel.length - 1);
      if (to <= panel.start + 1 || from >= end) {
        restless[0] = larger(restless[0], moved[to] - moved[from]);
      }
    }
    return Math.max(ratio(largest), Math.max(ratio(jump), ratio(restless)));
  }

  /** Unlike Math.max, it costs next to nothing where the first is mostly the larger. */
  private static double larger(double known, double next) {
    return next > known ? next : known;
  }

  private static double ratio(double[] sides) {
    return sides[0] > 0 ? sides[1] / sides[0] : 0;
  }

  /** Takes a column's surprises at the ends of each hole into it, as far as they last. */
  private void carry(int column, double[] own) {
    double[] before = new double[panel.rows];
    System.arraycopy(own, 0, before, 1, panel.rows - 1);
    double lasting =
        Math.max(0, Math.min(MOST_LASTING, Columns.correlation(own, before, panel.weights)));
    told[column] = new double[panel.rows];
    for (int from = 0, to; from < panel.rows; from = to + 1) {
      to = from;
      while (to < panel.rows && Double.isNaN(own[to])) {
        to++;
      }
      double left = from > 0 ? lasting : 0;
      for (int row = from; row < to; row++, left *= lasting) {
        double right = to < panel.rows ? Math.pow(lasting, to - row) : 0;
        double across = 1 - left * left * right * right;
        double ofLeft = left * (1 - right * right) / across;
        double ofRight = right * (1 - left * left) / across;
        filled[column][row] +=
            (left > 0 ? ofLeft * own[from - 1] : 0) + (right > 0 ? ofRight * own[to] : 0);
        told[column][row] = ofLeft * left + ofRight * right;
      }
    }
  }

  /** Returns, for the rows of the gap from its start, the variance that the holes add there. */
  double[] doubts() {
    double[] doubts = new double[panel.length];
    for (int cell = 1; cell < doubts.length; cell++) {
      int row = panel.start + cell;
      int holes = 0;
      for (int column = 0; column < filled.length; column++) {
        holes |= Double.isNaN(kept.get(column).values()[row]) ? 1 << column : 0;
      }
      int[] missing = members(holes);
      double[] slopes = new double[missing.length];
      for (int m = 0; m < missing.length; m++) {
        slopes[m] = leans[missing[m]] * Math.sqrt(1 - told[missing[m]][row]);
      }
      doubts[cell] = Columns.dot(slopes, among(missing).solve(slopes));
    }
    return doubts;
  }
}
