package io.infill.fill.estimate.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The ways to predict a stretch of a panel that is as long as its gap. */
final class Predictors {
  /** One way. */
  interface Predictor {
    /** Returns the value at each cell of the stretch that starts at a row. */
    IntToDoubleFunction from(int start);
  }

  /** The best columns are also used a row earlier and later, since effects travel. */
  private static final int SHIFTED = 3;

  private static final int COMPARED = 8;
  private static final int DAYS = 3;
  private static final int DAYS_IN_WEEK = 7;
  private static final int WEEKS = 4;

  /** The first is the plain one: the line, or the last value if no other follows. */
  final List<Predictor> all = new ArrayList<>();

  /** The shape of the band. */
  final Carry carry;

  /** The target as the columns alone predict it, and how far that is off. */
  final double[] regressed;

  final double[] misses;

  private final Panel panel;

  Predictors(Panel panel, Companions companions) {
    this.panel = panel;
    List<double[]> values = new ArrayList<>();
    List<double[]> columns = new ArrayList<>();
    for (int c = 0; c < companions.kept.size(); c++) {
      values.add(companions.values(c));
      columns.add(Columns.minus(values.get(c), panel.rhythmOf(values.get(c))));
    }
    for (int c = 0; c < Math.min(SHIFTED, values.size()); c++) {
      columns.add(shifted(columns.get(c), 1));
      columns.add(shifted(columns.get(c), -1));
    }
    Regression ofLevels = regress(columns, 0);
    Regression ofChanges = regress(columns, panel.lag());
    regressed = ofLevels.fitted();
    misses = Columns.minus(panel.target, ofLevels.tried());
    carry = new Carry(panel, Columns.minus(panel.target, regressed));
    all.add(this::plain);
    all.add(carried(ofLevels, carry));
    all.add(carried(ofChanges, new Carry(panel, Columns.minus(panel.target, ofChanges.fitted()))));
    if (!values.isEmpty() && !panel.isCounter) {
      List<double[]> compared =
          new ArrayList<>(values.subList(0, Math.min(COMPARED, values.size())));
      double[] says = new double[compared.size() + 2];
      for (int c = 0; c < compared.size(); c++) {
        says[c] = Math.pow(companions.kept.get(c).score(), 2);
      }
      double total = Arrays.stream(says).sum();
      says[compared.size()] = 0.3 * total;
      compared.add(panel.rhythm);
      says[compared.size()] = 0.3 * total;
      compared.add(regressed);
      all.add(alike(new NearestRows(panel, compared, says, regressed)));
    }
    if (panel.isCounter) {
      all.replaceAll(this::summed);
    }
  }

  private static double[] shifted(double[] column, int rows) {
    double[] shifted = new double[column.length];
    Arrays.setAll(
        shifted, i -> column[Math.max(0, Math.min(column.length - 1, i + rows))] - column[i]);
    return shifted;
  }

  /** Fits the columns, and then what they miss at the same time of nearby days and weeks. */
  private Regression regress(List<double[]> columns, int lag) {
    Regression all = new Regression(panel.rhythm, panel.rhythm);
    double[] rhythm = panel.rhythm.clone();
    double mean = Columns.mean(rhythm, panel.weights);
    Arrays.setAll(rhythm, i -> rhythm[i] - mean);
    List<double[]> inputs = new ArrayList<>(columns);
    inputs.add(rhythm);
    all = all.plus(Regression.of(panel, inputs, panel.unusual, lag));
    double[] missed = Columns.minus(panel.target, all.fitted());
    double[] level = new double[panel.rows];
    Arrays.fill(level, 1);
    if (panel.period >= 2 && Panel.holdsRhythm(panel.rows - panel.length, panel.period)) {
      List<double[]> echoes =
          List.of(
              echo(missed, panel.period, DAYS), echo(missed, DAYS_IN_WEEK * panel.period, WEEKS));
      all = all.plus(Regression.of(panel, echoes, missed, 1 * lag));
    }
    return all.plus(
        Regression.of(panel, List.of(level), Columns.minus(panel.target, all.fitted()), 0));
  }

  /** Returns the mean miss in the nearest cycles that a gap around each row would not hide. */
  private double[] echo(double[] missed, double cycle, int cycles) {
    double limit = 3 * Columns.meanSize(missed);
    double[] sums = new double[panel.rows];
    double[] counts = new double[panel.rows];
    int nearest = (int) (panel.length / cycle) + 1;
    for (int k = nearest;
        k < nearest + (panel.isOpen ? 2 : 1) * cycles && k * cycle < panel.rows;
        k++) {
      for (int side = -1; side <= (panel.isOpen ? -1 : 1); side += 2) {
        int shift = side * (int) Math.round(k * cycle);
        for (int i = Math.max(0, -shift); i < Math.min(panel.rows, panel.rows - shift); i++) {
          double miss = missed[i + shift];
          if (!Double.isNaN(miss)) {
            sums[i] += Math.abs(miss) > limit ? Math.copySign(limit, miss) : miss;
            counts[i]++;
          }
        }
      }
    }
    Arrays.setAll(sums, i -> sums[i] / (counts[i] + 1));
    return sums;
  }

  private IntToDoubleFunction plain(int start) {
    double first = panel.readings[start];
    double rise = panel.isOpen ? 0 : panel.readings[start + panel.length] - first;
    return cell -> first + rise * cell / panel.length;
  }

  private Predictor carried(Regression regression, Carry own) {
    double[] ofGap = Columns.minus(panel.target, regression.fitted());
    double[] ofTrials = Columns.minus(panel.target, regression.tried());
    return start -> {
      boolean isGap = start == panel.start;
      double[] base = isGap ? regression.fitted() : regression.tried();
      double[] edges = own.edges(isGap ? ofGap : ofTrials, start);
      return cell -> base[start + cell] + own.at(cell, edges);
    };
  }

  /** Nearest rows are dear, so beyond the single edges the regression's misses stand for theirs. */
  private Predictor alike(NearestRows rows) {
    double[] missed = Columns.minus(panel.target, regressed);
    return start -> {
      double[] edges = carry.edges(missed, start);
      int sides = panel.isOpen ? 1 : 2;
      for (int side = 0; side < sides; side++) {
        for (int edge = 0; edge < 2; edge++) {
          int row = carry.row(start, side, edge);
          if (row >= 0 && row < panel.rows && panel.weights[row] > 0) {
            edges[side * edges.length / sides + edge] = panel.target[row] - rows.at(row);
          }
        }
      }
      return cell -> rows.at(start + cell) + carry.at(cell, edges);
    };
  }

  /** Adds up predicted rises, and scales them to meet the reading after the stretch. */
  private Predictor summed(Predictor rises) {
    if (rises == all.get(0)) {
      return rises;
    }
    return start -> {
      IntToDoubleFunction rise = rises.from(start);
      int known = Math.min(panel.length, panel.rows - start) - 1;
      double[] sums = new double[panel.length];
      for (int cell = 1; cell <= known; cell++) {
        sums[cell] = sums[cell - 1] + Math.max(0, rise.applyAsDouble(cell));
      }
      double first = panel.readings[start];
      if (panel.isOpen) {
        return cell -> first + sums[cell];
      }
      double whole = sums[known] + Math.max(0, regressed[start + panel.length]);
      double factor = (panel.readings[start + panel.length] - first) / whole;
      return whole > 0 ? cell -> first + factor * sums[cell] : plain(start);
    };
  }
}
