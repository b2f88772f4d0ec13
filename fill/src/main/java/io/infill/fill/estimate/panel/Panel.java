package io.infill.fill.estimate.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A series in evenly spaced rows around its gap, and the other columns that track it best. */
public final class Panel {
  /** The most other columns that are kept. */
  private static final int MOST_COLUMNS = 9;

  /** A rhythm is learned from at least this many periods. */
  private static final int LEAST_PERIODS = 3;

  /** A row this far from the gap, or as far as the gap is long, counts half. */
  private static final double NEAR_ROWS = 100;

  /** Changes are compared over half the gap, or at most so many rows. */
  private static final int LONGEST_LAG = 4;

  /**
   * A column on offer.
   *
   * @param unusual its values less its rhythm
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Offer(int number, double[] values, double[] rhythm, double[] unusual, double score) {}

  /** The readings of the series. */
  final double[] readings;

  /** What is learned: the readings, or the rises of a counter. */
  final double[] target;

  final boolean isCounter;
  final int rows;

  /** The row of the last reading before the gap, and the distance to the first row after it. */
  final int start;

  final int length;

  /** Whether no reading follows the gap. */
  final boolean isOpen;

  /** The rows in a period. */
  final double period;

  /** How much each row counts: less with distance, and 0 where the target is unknown. */
  final double[] weights;

  /** Their sum, and the number of rows that count. */
  final double totalWeight;

  final int known;

  final double[] rhythm;
  final double[] unusual;
  final List<Offer> offers = new ArrayList<>();

  private final int[] phases;
  private final int phaseCount;
  private final double[] unusualChanges;

  /**
   * Takes a series whose rows are unknown after {@code start} and before {@code end}.
   *
   * @param end the number of rows, if no reading follows
   * @param places where each row lies, in periods from any origin
   */
  public Panel(double[] readings, int start, int end, double[] places, double period) {
    this.readings = readings;
    this.start = start;
    this.period = period;
    rows = readings.length;
    length = end - start;
    isOpen = end == rows;
    isCounter = Columns.counts(readings) && (isOpen || readings[start] <= readings[end]);
    target = isCounter ? Columns.rises(readings) : readings.clone();
    Columns.dropGlitches(target);
    phaseCount = holdsRhythm(rows - length, period) ? Math.max(1, (int) Math.round(period)) : 1;
    phases = new int[rows];
    weights = new double[rows];
    double near = Math.max(NEAR_ROWS, length);
    double total = 0;
    int count = 0;
    for (int i = 0; i < rows; i++) {
      phases[i] = Math.floorMod(Math.round(places[i] * phaseCount), phaseCount);
      int distance = Math.max(0, Math.max(start - i, i - end));
      weights[i] = Double.isNaN(target[i]) ? 0 : near / (near + distance);
      total += weights[i];
      count += weights[i] > 0 ? 1 : 0;
    }
    totalWeight = total;
    known = count;
    rhythm = rhythmOf(target);
    unusual = Columns.minus(target, rhythm);
    unusualChanges = Columns.changes(unusual, lag());
  }

  /** Returns whether so many rows show a rhythm with a period of some rows. */
  public static boolean holdsRhythm(int rows, double period) {
    return rows >= LEAST_PERIODS * period;
  }

  /** Returns over how many rows changes are compared. */
  int lag() {
    return Math.max(1, Math.min(LONGEST_LAG, length / 2));
  }

  /** Returns, for each row, the mean of the other rows at its time of day. */
  double[] rhythmOf(double[] column) {
    double mean = Columns.mean(column, weights);
    double[] usual = new double[rows];
    if (phaseCount == 1) {
      Arrays.fill(usual, mean);
      return usual;
    }
    double[] sums = new double[phaseCount];
    double[] totals = new double[phaseCount];
    for (int i = 0; i < rows; i++) {
      if (!Double.isNaN(column[i])) {
        sums[phases[i]] += weights[i] * (column[i] - mean);
        totals[phases[i]] += weights[i];
      }
    }
    for (int i = 0; i < rows; i++) {
      boolean isKnown = !Double.isNaN(column[i]);
      double sum = sums[phases[i]] - (isKnown ? weights[i] * (column[i] - mean) : 0);
      double total = totals[phases[i]] - (isKnown ? weights[i] : 0);
      usual[i] = total > 0 ? mean + sum / total : mean;
    }
    return usual;
  }

  /** Keeps a column, which it may change, if it is among the best so far. */
  public void offer(int number, double[] column) {
    double[] values = isCounter && Columns.counts(column) ? Columns.rises(column) : column;
    Columns.dropGlitches(values);
    int inGap = 0;
    int shared = 0;

    for (int i = 0; i < rows; i++) {
      int present = Double.isNaN(values[i]) ? 0 : 1;
      inGap += isInGap(i) ? present : 0;
      shared += weights[i] > 0 ? present : 0;
    }
    if (inGap == 0 || shared < PanelFit.LEAST_ROWS) {
      return;
    }
    double[] usual = rhythmOf(values);
    double[] own = Columns.minus(values, usual);
    double ofLevels = Columns.correlation(unusual, own, weights);
    double ofChanges = Columns.correlation(unusualChanges, Columns.changes(own, lag()), weights);
    double score =
        Math.abs(ofLevels + ofChanges) * inGap / length * Math.sqrt((double) shared / known);
    if (score > 0) {
      offers.add(new Offer(number, values, usual, own, score));
      offers.sort(Comparator.comparingDouble(Offer::score).reversed());
      offers.subList(Math.min(offers.size(), MOST_COLUMNS), offers.size()).clear();
    }
  }

  boolean isInGap(int row) {
    return row > start && row < start + length;
  }
}
