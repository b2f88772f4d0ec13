package io.infill.fill.estimate.panel;

import java.util.Arrays;

/**
 * Takes what a prediction missed beside a gap into it, as far as its misses are seen to last.
 *
 * <p>The misses are taken for a sum of parts that fade at different speeds, whose sizes are fitted
 * to how much they change over each distance. The best linear guess then follows from the means of
 * a few <em>edges</em>: single rows next to the gap, and longer runs further out.
 */
final class Carry {
  /** The rows in each edge of one side, from the gap outward. */
  private static final int[] EDGES = {1, 1, 1, 3, 8, 24};

  /** What is left of each part after one row. */
  private static final double[] LASTING = {0, 0.5, 0.8, 0.93, 0.98, 0.995, 0.9995};

  private static final int[] LAGS = {1, 2, 3, 5, 8, 13, 20, 32, 50, 80, 128, 200, 320};
  private static final int LEAST_FITTED = 32;
  private static final int SWEEPS = 60;
  private static final double NEGLIGIBLE = 1e-12;

  private final Panel panel;
  private final int sides;
  private final double[] parts;
  private final double[][] left;

  /**
   * Each edge's first and last cell, and how much of each part in its nearest row its mean holds.
   */
  private final int[] firsts;

  private final int[] lasts;
  private final double[][] shares;

  /** By cell of the gap, from its start: the weight of each edge, and the error that is left. */
  private final double[][] weights;

  private final double[] deviations;

  Carry(Panel panel, double[] misses) {
    this.panel = panel;
    sides = panel.isOpen ? 1 : 2;
    parts = parts(misses, Math.min(panel.rows / 4, Math.max(LEAST_FITTED, 2 * panel.length)));
    int count = sides * EDGES.length;
    firsts = new int[count];
    lasts = new int[count];
    shares = new double[count][LASTING.length];
    placeEdges();
    left = fading(panel.length + 2 * Arrays.stream(EDGES).sum());
    Cholesky equations = new Cholesky(amongEdges());
    weights = new double[panel.length][];
    deviations = new double[panel.length];
    double[] shared = new double[count];
    double variance = Arrays.stream(parts).sum();
    for (int cell = 1; cell < panel.length; cell++) {
      for (int edge = 0; edge < count; edge++) {
        int apart = Math.max(cell - lasts[edge], firsts[edge] - cell);
        shared[edge] = 0;
        for (int part = 0; part < LASTING.length; part++) {
          shared[edge] += left[part][apart] * shares[edge][part];
        }
      }
      weights[cell] = equations.solve(shared);
      deviations[cell] = Math.sqrt(Math.max(0, variance - Columns.dot(weights[cell], shared)));
    }
  }

  private void placeEdges() {
    for (int edge = 0, out = 0; edge < firsts.length; edge++) {
      int size = EDGES[edge % EDGES.length];
      out = edge == EDGES.length ? 0 : out;
      firsts[edge] = edge < EDGES.length ? 1 - out - size : panel.length + out;
      lasts[edge] = firsts[edge] + size - 1;
      out += size;
      for (int part = 0; part < LASTING.length; part++) {
        shares[edge][part] = (1 - Math.pow(LASTING[part], size)) / (size * (1 - LASTING[part]));
      }
    }
  }

  /** Returns the lower half of the edges' covariance. */
  private double[][] amongEdges() {
    double[][] among = new double[firsts.length][firsts.length];
    for (int a = 0; a < among.length; a++) {
      int size = lasts[a] - firsts[a] + 1;
      for (int part = 0; part < LASTING.length; part++) {
        for (int apart = 1 - size; apart < size; apart++) {
          among[a][a] += left[part][Math.abs(apart)] * (size - Math.abs(apart)) / (size * size);
        }
        for (int b = 0; b < a; b++) {
          int apart = Math.max(firsts[a] - lasts[b], firsts[b] - lasts[a]);
          among[a][b] += left[part][apart] * shares[a][part] * shares[b][part];
        }
      }
    }
    return among;
  }

  /** Returns each part's covariance between rows, by their distance. */
  private double[][] fading(int furthest) {
    double[][] fading = new double[LASTING.length][furthest + 1];
    for (int part = 0; part < fading.length; part++) {
      // It stops before the numbers get so small that arithmetic on them is slow.
      double share = 1;
      for (int apart = 0;
          apart <= furthest && share > NEGLIGIBLE;
          apart++, share *= LASTING[part]) {
        fading[part][apart] = share * parts[part];
      }
    }
    return fading;
  }

  /** Fits the variances of the parts, none below 0, for the least relative error at each lag. */
  private double[] parts(double[] misses, int furthest) {
    double[][] shapes = new double[LASTING.length][LAGS.length];
    double[] rest = new double[LAGS.length];
    for (int at = 0; at < LAGS.length && LAGS[at] <= furthest; at++) {
      double sum = 0;
      double total = 0;
      for (int i = LAGS[at]; i < misses.length; i++) {
        double change = Math.abs(misses[i] - misses[i - LAGS[at]]);
        if (!Double.isNaN(change)) {
          sum += panel.weights[i] * change;
          total += panel.weights[i];
        }
      }
      if (sum > 0) {
        rest[at] = 1;
        for (int part = 0; part < LASTING.length; part++) {
          shapes[part][at] =
              (1 - Math.pow(LASTING[part], LAGS[at])) / (sum * sum / (total * total));
        }
      }
    }
    double[] found = new double[LASTING.length];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int part = 0; part < found.length; part++) {
        double step = Columns.dot(rest, shapes[part]) / Columns.dot(shapes[part], shapes[part]);
        step = Double.isFinite(step) ? Math.max(-found[part], step) : 0;
        found[part] += step;
        Columns.addTo(rest, -step, shapes[part]);
      }
    }
    return found;
  }

  /** Returns the row of a single edge of the stretch that starts at a row; it may lie outside. */
  int row(int start, int side, int edge) {
    return side == 0 ? start - edge : start + panel.length + edge;
  }

  /** Returns the mean miss in each edge of a stretch. One with none takes that of the next in. */
  double[] edges(double[] misses, int start) {
    double[] means = new double[sides * EDGES.length];
    for (int side = 0; side < sides; side++) {
      double mean = 0;
      for (int edge = 0, out = 0; edge < EDGES.length; edge++) {
        double sum = 0;
        int count = 0;
        for (int end = out + EDGES[edge]; out < end; out++) {
          int row = row(start, side, out);
          if (row >= 0 && row < misses.length && !Double.isNaN(misses[row])) {
            sum += misses[row];
            count++;
          }
        }
        mean = count == 0 ? mean : sum / count;
        means[side * EDGES.length + edge] = mean;
      }
    }
    return means;
  }

  /** Returns the miss to expect at a cell of a stretch with some edges. */
  double at(int cell, double[] edges) {
    return Columns.dot(weights[cell], edges);
  }

  /** Returns the size of the error that is left at a cell. */
  double deviation(int cell) {
    return deviations[cell];
  }
}
