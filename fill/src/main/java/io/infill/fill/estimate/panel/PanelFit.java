package io.infill.fill.estimate.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The value and the band of each cell of a panel's gap. Cells count from the start of the gap. */
public final class PanelFit {
  /** With fewer known rows nothing is learned. */
  static final int LEAST_ROWS = 24;

  private static final int LEAST_TRIALS = 10;
  private static final int CHECKS = 256;
  private static final int CHECKS_EACH = 6;
  private static final int MOST_TRIALS = 64;

  /** The blend is made of this many equal shares. */
  private static final int SHARES = 10;

  /** A blend that cuts the plain error by this share is fully trusted. */
  private static final double CONVINCING_GAIN = 0.1;

  private static final double COVERAGE = 0.9;

  /** The half of a normal distribution's 90% band, in deviations. */
  private static final double NORMAL_HALF = 1.645;

  /** The band at the calmest level is at least this share of the usual. */
  private static final double CALMEST = 0.3;

  /** Multiples of this are spread evenly, and fall into step with no rhythm. */
  private static final double GOLDEN = 0.6180339887498949;

  private record Check(int start, int cell) {}

  private final Panel panel;
  private final Companions companions;
  private final Predictors predictors;
  private final List<Integer> trials;
  private final List<Check> checks = new ArrayList<>();
  private final double[] blend;
  private final double errorShare;
  private final double trust;

  /** How the size of the misses grows with the level: 1 at the mean. */
  private final double meanLevel;

  private final double growth;
  private final double spread;

  private PanelFit(Panel panel, List<Integer> trials) {
    this.panel = panel;
    this.trials = trials;
    companions = new Companions(panel);
    predictors = new Predictors(panel, companions);
    double[][] errors = errors();
    blend = blend(errors);
    errorShare = Columns.meanSize(mixed(errors)) / Columns.meanSize(errors[0]);
    trust = errorShare < 1 ? Math.min(1, (1 - errorShare) / CONVINCING_GAIN) : 0;
    Arrays.setAll(blend, i -> trust * blend[i] + (i == 0 ? 1 - trust : 0));
    meanLevel = Columns.mean(predictors.regressed, panel.weights);
    growth = panel.isCounter ? 0 : growth();
    double[] ranked = mixed(errors);
    for (int i = 0; i < ranked.length; i++) {
      ranked[i] = Math.abs(ranked[i]) / scale(checks.get(i).start, checks.get(i).cell);
    }
    Arrays.sort(ranked);
    spread = ranked[Math.min(ranked.length, (int) Math.ceil(COVERAGE * (ranked.length + 1))) - 1];
  }

  /** Learns a panel, or returns null if it has too few readings for trials. */
  public static @Nullable PanelFit of(Panel panel) {
    List<Integer> trials = places(panel);
    long known = Arrays.stream(panel.weights).filter(weight -> weight > 0).count();
    if (known < LEAST_ROWS || trials.size() < LEAST_TRIALS) {
      return null;
    }
    PanelFit fit = new PanelFit(panel, trials);
    return Double.isFinite(fit.spread) ? fit : null;
  }

  /** Returns the rows at which trials start. They lie closer together near the gap. */
  private static List<Integer> places(Panel panel) {
    List<Integer> possible = new ArrayList<>();
    double total = 0;
    for (int start = 0; start + (panel.isOpen ? 1 : panel.length) < panel.rows; start++) {
      int end = start + (panel.isOpen ? 1 : panel.length);
      boolean isClear = end <= panel.start || start >= panel.start + panel.length;
      boolean isReset = panel.isCounter && panel.readings[end] < panel.readings[start];
      if (isClear
          && !isReset
          && panel.weights[start] > 0
          && panel.weights[end] > 0
          && (panel.weights[start + 1] > 0 || panel.weights[(start + end) / 2] > 0)) {
        possible.add(start);
        total += panel.weights[start];
      }
    }
    int wanted = Math.min(MOST_TRIALS, CHECKS / Math.min(CHECKS_EACH, panel.length - 1));
    List<Integer> places = new ArrayList<>();
    double passed = 0;
    for (int start : possible) {
      passed += panel.weights[start] * wanted / total;
      if (passed >= places.size() + places.size() * GOLDEN % 1) {
        places.add(start);
      }
    }
    return places;
  }

  /** Picks the checks, and returns each predictor's error at each. */
  private double[][] errors() {
    int each = Math.min(CHECKS_EACH, panel.length - 1);
    double[][] errors = new double[predictors.all.size()][trials.size() * each];
    for (int trial = 0; trial < trials.size(); trial++) {
      int start = trials.get(trial);
      List<IntToDoubleFunction> ways = ways(start);
      int cells = cells(start);
      for (int i = 0; i < Math.min(each, cells); i++) {
        double place = (i + trial * GOLDEN % 1) / Math.min(each, cells);
        int cell = 1 + (int) (cells * (panel.isOpen ? Math.pow(place, 1.5) : place));
        if (panel.weights[start + cell] > 0) {
          for (int way = 0; way < errors.length; way++) {
            errors[way][checks.size()] =
                panel.readings[start + cell] - ways.get(way).applyAsDouble(cell);
          }
          checks.add(new Check(start, cell));
        }
      }
    }
    Arrays.setAll(errors, way -> Arrays.copyOf(errors[way], Math.max(1, checks.size())));
    return errors;
  }

  /** Returns how many cells of a trial can be checked. An open one may run into the gap. */
  private int cells(int start) {
    return panel.isOpen ? Math.min(panel.length - 1, panel.start - start) : panel.length - 1;
  }

  private List<IntToDoubleFunction> ways(int start) {
    return predictors.all.stream().map(predictor -> predictor.from(start)).toList();
  }

  /** Gives one share after the other to the predictor with which the errors so far are least. */
  private static double[] blend(double[][] errors) {
    double[] blend = new double[errors.length];
    double[] sums = new double[errors[0].length];
    for (int share = 0; share < SHARES; share++) {
      int best = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int way = 0; way < errors.length; way++) {
        double size = 0;
        for (int i = 0; i < sums.length; i++) {
          size += Math.abs(sums[i] + errors[way][i]);
        }
        best = size < least ? way : best;
        least = Math.min(least, size);
      }
      blend[best] += 1.0 / SHARES;
      Columns.addTo(sums, 1, errors[best]);
    }
    double even = 0;
    for (int way = 0; way < blend.length; way++) {
      blend[way] = (1 - even) * blend[way] + (way == 0 ? 0 : even / (blend.length - 1));
    }
    return blend;
  }

  private double[] mixed(double[][] errors) {
    double[] mixed = new double[errors[0].length];
    for (int way = 0; way < errors.length; way++) {
      Columns.addTo(mixed, blend[way], errors[way]);
    }
    return mixed;
  }

  private double growth() {
    double usual = Columns.meanSize(predictors.misses);
    double shared = 0;
    double squares = 0;
    for (int i = 0; i < panel.rows; i++) {
      if (panel.weights[i] > 0) {
        double level = predictors.regressed[i] - meanLevel;
        shared += level * (Math.abs(predictors.misses[i]) / usual - 1);
        squares += level * level;
      }
    }
    return Double.isFinite(shared / squares) ? shared / squares : 0;
  }

  /** Returns what the size of the error at a cell of a stretch is in proportion to. */
  private double scale(int start, int cell) {
    double level = Math.max(CALMEST, 1 + growth * (predictors.regressed[start + cell] - meanLevel));
    double walk = Math.sqrt(panel.isOpen ? cell : cell * (1 - (double) cell / panel.length));
    double deviation = predictors.carry.deviation(cell);
    if (panel.isCounter || deviation == 0) {
      return walk;
    }
    // What was learned ages, so an open band never stops widening.
    return level * deviation * (panel.isOpen ? Math.sqrt(1 + (double) cell / panel.start) : 1);
  }

  private IntToDoubleFunction blended(int start) {
    List<IntToDoubleFunction> ways = ways(start);
    return cell -> {
      double sum = 0;
      for (int way = 0; way < blend.length; way++) {
        sum += blend[way] == 0 ? 0 : blend[way] * ways.get(way).applyAsDouble(cell);
      }
      return sum;
    };
  }

  /** Returns the values, from the reading before the gap to the one after it, if there is one. */
  public double[] values() {
    double[] values = new double[panel.length + (panel.isOpen ? 0 : 1)];
    IntToDoubleFunction inside = blended(panel.start);
    Arrays.setAll(
        values,
        cell ->
            cell % panel.length == 0
                ? panel.readings[panel.start + cell]
                : inside.applyAsDouble(cell));
    return values;
  }

  /** Returns half the band at the same cells. The ends have that of the cells next to them. */
  public double[] halves() {
    double[] halves = new double[panel.length + (panel.isOpen ? 0 : 1)];
    double[] doubts = companions.doubts();
    double sum = 0;
    for (int cell = 1; cell < panel.length; cell++) {
      // A counter adds up the doubts of its rises, until the next reading ends them.
      sum += Math.sqrt(doubts[cell]);
      double doubt =
          !panel.isCounter
              ? Math.sqrt(doubts[cell])
              : panel.isOpen ? sum : sum * (1 - (double) cell / panel.length) / 2;
      halves[cell] = Math.hypot(spread * scale(panel.start, cell), 1 * trust * NORMAL_HALF * doubt);
    }
    halves[0] = halves[1];
    halves[halves.length - 1] = halves[panel.length - 1];
    return halves;
  }

  /** Returns each trial's errors at some evenly spread cells, scaled to the gap. */
  public double[][] trialErrors(int most) {
    int count = Math.min(most, panel.length - 1);
    double[] halves = halves();
    double[][] errors = new double[trials.size()][count];
    for (int trial = 0; trial < errors.length; trial++) {
      int start = trials.get(trial);
      IntToDoubleFunction values = blended(start);
      for (int i = 0; i < count; i++) {
        int cell = 1 + (int) ((i + 0.5) * (panel.length - 1) / count);
        double factor = spread == 0 ? 1 : halves[cell] / (spread * scale(start, cell));
        errors[trial][i] =
            cell <= cells(start) && panel.weights[start + cell] > 0
                ? factor * (panel.readings[start + cell] - values.applyAsDouble(cell))
                : Double.NaN;
      }
    }
    return errors;
  }

  /** Returns the trials' error as a share of the plain method's; 1 if it is no better. */
  public double errorShare() {
    return trust == 0 ? 1 : errorShare;
  }

  /** Returns whether the series never falls. */
  public boolean isCounter() {
    return panel.isCounter;
  }

  /** Returns the numbers of the columns that it leans on, the best first. */
  public List<Integer> used() {
    return trust == 0 ? List.of() : companions.kept.stream().map(Panel.Offer::number).toList();
  }
}
