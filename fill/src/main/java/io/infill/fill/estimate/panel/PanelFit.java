package io.infill.fill.estimate.panel;

import io.infill.fill.estimate.panel.Stretches.Check;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The value and the band of each cell of a panel's gap. Cells count from the start of the gap. */
public final class PanelFit {
  /** With fewer known rows nothing is learned. */
  static final int LEAST_ROWS = 24;

  /** The share of true values that the band is meant to hold. */
  public static final double COVERAGE = 0.9;

  /** The half of a normal distribution's band of that share, in deviations. */
  private static final double NORMAL_HALF = 1.645;

  /** An open band widens by at least this power of the distance, as what was learned ages. */
  private static final double LEAST_WIDENING = 0.02;

  /**
   * Open trials are fitted with hindsight, which flatters them the more the series wanders: any
   * random walk seems to return to its mean, and to follow some other.
   */
  private static final double HINDSIGHT = 6;

  /** However short the history, a trial is taken for at most this share of it. */
  private static final double MOST_OVERLAP = 0.25;

  /** A column that the fit leans on, and how much the series moves with it. */
  public record Lean(int number, double slope) {}

  private final Panel panel;
  private final Stretches trials;
  private final Companions companions;
  private final Predictors predictors;
  private final Blend blend;

  /** The size of error to expect in each row, as a share of the usual; empty if it is even. */
  private final double[] unrest;

  /** The power of the distance by which an open band widens, beyond what the carry says. */
  private double widening;

  private final double spread;

  private PanelFit(Panel panel, Stretches trials) {
    this.panel = panel;
    this.trials = trials;
    companions = new Companions(panel);
    predictors = new Predictors(panel, companions);
    double[][] errors = errors();
    double wandering =
        panel.isOpen ? widening(Arrays.stream(errors[0]).map(Math::abs).toArray()) : 0;
    double flattery = 1 + HINDSIGHT * wandering;
    blend = new Blend(errors, trials.checks, panel.length, flattery);
    unrest =
        panel.isCounter || blend.trust == 0
            ? new double[0]
            : Unrest.of(panel, predictors, companions);
    double[] mixed = blend.mixed(errors);
    widening = panel.isOpen ? widening(relative(mixed)) : 0;
    double[] ranked = relative(mixed);
    Arrays.sort(ranked);
    // An open band allows for the same flattery as the blend.
    double allowance =
        panel.isOpen
            ? 1 + flattery * Math.min(MOST_OVERLAP, (double) panel.length / panel.known)
            : 1;
    spread =
        allowance
            * ranked[Math.min(ranked.length, (int) Math.ceil(COVERAGE * (ranked.length + 1))) - 1];
  }

  /** Learns a panel, or returns null if it has too few readings for trials. */
  public static @Nullable PanelFit of(Panel panel) {
    Stretches trials = panel.known < LEAST_ROWS ? null : new Stretches(panel);
    PanelFit fit = trials == null || !trials.areEnough() ? null : new PanelFit(panel, trials);
    return fit != null && Double.isFinite(fit.spread) ? fit : null;
  }

  /** Returns each predictor's error at each check. */
  private double[][] errors() {
    double[][] errors = new double[predictors.all.size()][trials.checks.size()];
    List<IntToDoubleFunction> ways = List.of();
    for (int i = 0; i < trials.checks.size(); i++) {
      Check check = trials.checks.get(i);
      ways =
          i > 0 && trials.checks.get(i - 1).start() == check.start() ? ways : ways(check.start());
      for (int way = 0; way < errors.length; way++) {
        errors[way][i] =
            panel.readings[check.start() + check.cell()]
                - ways.get(way).applyAsDouble(check.cell());
      }
    }
    return errors;
  }

  private List<IntToDoubleFunction> ways(int start) {
    List<IntToDoubleFunction> ways = new ArrayList<>();
    predictors.all.forEach(predictor -> ways.add(predictor.from(start)));
    return ways;
  }

  private double[] relative(double[] errors) {
    double[] sizes = new double[errors.length];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] =
          Math.abs(errors[i]) / scale(trials.checks.get(i).start(), trials.checks.get(i).cell());
    }
    return sizes;
  }

  /** Returns the slope of the errors' sizes over the logarithm of their distance. */
  private double widening(double[] sizes) {
    double[] logs = trials.checks.stream().mapToDouble(check -> Math.log(check.cell())).toArray();
    double mean = Columns.meanSize(logs);
    Arrays.setAll(logs, i -> logs[i] - mean);
    double slope = Columns.dot(logs, sizes) / Columns.dot(logs, logs) / Columns.meanSize(sizes);
    return slope > LEAST_WIDENING ? Math.min(1, slope) : LEAST_WIDENING;
  }

  /** Returns what the size of the error at a cell of a stretch is in proportion to. */
  private double scale(int start, int cell) {
    double deviation = predictors.carry.deviation(cell);
    double shape =
        panel.isCounter || deviation == 0
            ? Math.sqrt(panel.isOpen ? cell : cell * (1 - (double) cell / panel.length))
            : deviation;

    return shape * (unrest.length == 0 ? 1 : unrest[start + cell]) * Math.pow(cell, widening);
  }

  private IntToDoubleFunction blended(int start) {
    List<IntToDoubleFunction> ways = ways(start);
    return cell -> {
      double sum = 0;
      for (int way = 0; way < ways.size(); way++) {
        sum += blend.shares[way] == 0 ? 0 : blend.shares[way] * ways.get(way).applyAsDouble(cell);
      }
      return sum;
    };
  }

  /** Returns the values, from the reading before the gap to the one after it, if there is one. */
  public double[] values() {
    double[] values = new double[panel.length + (panel.isOpen ? 0 : 1)];
    IntToDoubleFunction inside = blended(panel.start);
    for (int cell = 0; cell < values.length; cell++) {
      int row = panel.start + cell;
      values[cell] = panel.isInGap(row) ? inside.applyAsDouble(cell) : panel.readings[row];
    }
    return values;
  }

  /** Returns half the band at the same cells. The ends have that of the cells next to them. */
  public double[] halves() {
    double[] halves = new double[panel.length + (panel.isOpen ? 0 : 1)];
    double[] doubts = companions.doubts();
    double sum = 0;
    for (int cell = 1; cell < panel.length; cell++) {
      double doubt = Math.sqrt(doubts[cell]);
      if (panel.isCounter) {
        // It adds up the doubts of its rises, until the next reading ends them.
        sum += doubt;
        doubt = panel.isOpen ? sum : sum * (1 - (double) cell / panel.length) / 2;
      }
      halves[cell] =
          Math.hypot(spread * scale(panel.start, cell), blend.trust * NORMAL_HALF * doubt);
    }
    halves[0] = halves[1];
    halves[halves.length - 1] = halves[panel.length - 1];
    return halves;
  }

  /** Returns each trial's errors at some evenly spread cells, scaled to the gap. */
  public double[][] trialErrors(int most) {
    int count = Math.min(most, panel.length - 1);
    double[] halves = halves();
    double[][] errors = new double[trials.starts.size()][count];
    for (int trial = 0; trial < errors.length; trial++) {
      int start = trials.starts.get(trial);
      IntToDoubleFunction values = blended(start);
      for (int i = 0; i < count; i++) {
        int cell = 1 + (int) ((i + 0.5) * (panel.length - 1) / count);
        errors[trial][i] = Double.NaN;
        if (trials.isKnown(start, cell)) {
          double factor = spread == 0 ? 1 : halves[cell] / (spread * scale(start, cell));
          errors[trial][i] = factor * (panel.readings[start + cell] - values.applyAsDouble(cell));
        }
      }
    }
    return errors;
  }

  /** Returns the trials' error as a share of the plain method's; 1 if it is that method. */
  public double errorShare() {
    return blend.errorShare;
  }

  /** Returns whether the series never falls. */
  public boolean isCounter() {
    return panel.isCounter;
  }

  /** Returns the columns that it leans on, the best first. */
  public List<Lean> leans() {
    List<Lean> leans = new ArrayList<>();
    for (int column = 0; column < companions.kept.size() && blend.trust > 0; column++) {
      leans.add(
          new Lean(companions.kept.get(column).number(), blend.trust * companions.slope(column)));
    }
    return leans;
  }
}
