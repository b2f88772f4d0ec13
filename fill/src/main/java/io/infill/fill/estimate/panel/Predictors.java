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
  private static final int SHIFTED = 2;

  private static final int COMPARED = 6;

  /** The say in that comparison of the regression and of the rhythm, where the columns have 1. */
  private static final double OWN_SAY = 0.3;

  /** A miss echoes up to this many times the usual size. */
  private static final double LOUDEST = 3;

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
    double[] rhythm = panel.rhythm.clone();
    double mean = Columns.mean(rhythm, panel.weights);
    Arrays.setAll(rhythm, i -> rhythm[i] - mean);
    columns.add(rhythm);
    Regression usual = new Regression(panel.rhythm, panel.rhythm);
    Regression ofLevels = usual.plus(Regression.of(panel, columns, panel.unusual, 0));
    Regression ofChanges = usual.plus(Regression.of(panel, columns, panel.unusual, panel.lag()));
    List<double[]> echoes = echoes(missesOf(ofLevels));
    if (!echoes.isEmpty()) {
      ofLevels = ofLevels.plus(Regression.of(panel, echoes, missesOf(ofLevels), 0));
      ofChanges = ofChanges.plus(Regression.of(panel, echoes, missesOf(ofChanges), panel.lag()));
    }
    ofLevels = ofLevels.centred(panel);
    ofChanges = ofChanges.centred(panel);
    regressed = ofLevels.fitted();
    misses = missesOf(ofLevels);
    carry = new Carry(panel, misses);
    all.add(this::plain);
    for (Predictor each :
        List.of(
            carried(ofLevels, carry), carried(ofChanges, new Carry(panel, missesOf(ofChanges))))) {
      all.add(panel.isCounter ? summed(each) : each);
    }
    if (!values.isEmpty() && !panel.isCounter) {
      all.add(alike(nearestRows(companions, values)));
    }
  }

  private double[] missesOf(Regression regression) {
    return Columns.minus(panel.target, regression.fitted());
  }

  private NearestRows nearestRows(Companions companions, List<double[]> values) {
    List<double[]> compared = new ArrayList<>(List.of(regressed, panel.rhythm));
    double[] says = new double[compared.size() + Math.min(COMPARED, values.size())];
    for (int c = 0; compared.size() < says.length; c++) {
      says[compared.size()] = Math.pow(companions.kept.get(c).score(), 2);
      compared.add(values.get(c));
    }
    Arrays.fill(says, 0, 2, OWN_SAY * Arrays.stream(says).sum());
    return new NearestRows(panel, compared, says, regressed);
  }

  /** Returns how a column differs some rows later. */
  private static double[] shifted(double[] column, int rows) {
    double[] shifted = new double[column.length];
    for (int i = Math.max(0, -rows); i < column.length - Math.max(0, rows); i++) {
      shifted[i] = column[i + rows] - column[i];
    }
    return shifted;
  }

  /** Returns what was missed at the same time of nearby days, and of nearby weeks. */
  private List<double[]> echoes(double[] missed) {
    if (panel.period < 2 || !Panel.holdsRhythm(panel.rows - panel.length, panel.period)) {
      return List.of();
    }
    double[] heard = Columns.clipped(missed, LOUDEST);
    double[] present = new double[panel.rows];
    for (int i = 0; i < heard.length; i++) {
      present[i] = Double.isNaN(heard[i]) ? 0 : 1;
      heard[i] = present[i] == 0 ? 0 : heard[i];
    }
    return List.of(
        echo(heard, present, panel.period, DAYS),
        echo(heard, present, DAYS_IN_WEEK * panel.period, WEEKS));
  }

  /** Returns about the mean of the nearest cycles that a gap around each row would not hide. */
  private double[] echo(double[] heard, double[] present, double cycle, int cycles) {
    double[] sums = new double[panel.rows];
    double[] counts = new double[panel.rows];
    int nearest = (int) (panel.length / cycle) + 1;
    for (int k = 0; k < 2 * cycles; k++) {
      int away = panel.isOpen ? -nearest - k : (k % 2 == 0 ? -1 : 1) * (nearest + k / 2);
      int shift = (int) Math.round(away * cycle);
      for (int i = Math.max(0, -shift), end = panel.rows - Math.max(0, shift); i < end; i++) {
        // That row's rhythm holds this row's truth, which would flatter the trials.
        double leak = panel.rhythm[i + shift] - panel.rhythm[i];
        sums[i] += heard[i + shift] + present[i + shift] * leak;
        counts[i] += present[i + shift];
      }
    }
    Arrays.setAll(sums, i -> sums[i] / (counts[i] + 1));
    return sums;
  }

  /** Returns the reading that ends a stretch, if it has one. */
  private double last(int start) {
    return panel.isOpen ? Double.NaN : panel.readings[start + panel.length];
  }

  private IntToDoubleFunction plain(int start) {
    double first = panel.readings[start];
    double last = last(start);
    if (Double.isNaN(first) || Double.isNaN(last)) {
      return cell -> Double.isNaN(first) ? last : first;
    }
    return cell -> first + (last - first) * cell / panel.length;
  }

  private Predictor carried(Regression regression, Carry own) {
    double[] ofGap = missesOf(regression);
    double[] ofTrials = Columns.minus(panel.target, regression.tried());
    return start -> {
      boolean isGap = start == panel.start;
      double[] base = isGap ? regression.fitted() : regression.tried();
      double[] edges = own.edges(isGap ? ofGap : ofTrials, start);
      return cell -> base[start + cell] + own.at(cell, edges);
    };
  }

  /** Nearest rows are dear, so beyond a stretch's ends the regression's misses stand for theirs. */
  private Predictor alike(NearestRows rows) {
    return start -> {
      double[] edges = carry.edges(misses, start);
      int sides = panel.isOpen ? 1 : 2;
      for (int side = 0; side < sides; side++) {
        int row = carry.row(start, side, 0);
        if (panel.weights[row] > 0) {
          edges[side * edges.length / sides] = panel.target[row] - rows.at(row);
        }
      }
      return cell -> rows.at(start + cell) + carry.at(cell, edges);
    };
  }

  /** Adds up predicted rises, and scales them to meet the reading after the stretch. */
  private Predictor summed(Predictor rises) {

    return start -> {
      IntToDoubleFunction rise = rises.from(start);
      int known = Math.min(panel.length, panel.rows - start) - 1;
      double[] sums = new double[panel.length];
      for (int cell = 1; cell <= known; cell++) {
        sums[cell] = sums[cell - 1] + Math.max(0, rise.applyAsDouble(cell));
      }
      double first = panel.readings[start];
      double last = last(start);
      if (Double.isNaN(last)) {
        return cell -> first + sums[cell];
      }
      double whole = sums[known] + Math.max(0, regressed[start + panel.length]);
      if (Double.isNaN(first)) {
        return cell -> last - whole + sums[cell];
      }
      double factor = (last - first) / whole;
      return whole > 0 ? cell -> first + factor * sums[cell] : plain(start);
    };
  }
}
