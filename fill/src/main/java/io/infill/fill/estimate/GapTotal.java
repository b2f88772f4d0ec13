package io.infill.fill.estimate;

import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Policy;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The area under the estimate, or a counter's rise along it, in any part of one gap. The estimate
 * is taken where the missing readings were due, and runs straight between those times, so the parts
 * of a gap add up to the whole.
 *
 * <p>The band comes from the same part of each trial. Errors of opposite signs cancel there as they
 * will in the gap, which the bands of single values cannot know.
 */
public final class GapTotal {
  /** A gap that lacks more readings is estimated at this many equal distances. */
  private static final int MOST_KNOTS = 4096;

  /** Past the last reading, the distance between knots grows by a step in so many steps. */
  private static final int THINNING = 1024;

  private final Estimator estimator;
  private final Policy policy;
  private final boolean ofCounter;
  private final long spacing;

  private long start;
  private boolean isOpen;
  private boolean isWhole;

  /** The time of the last knot. */
  private long reached;

  private Polyline estimate = new Polyline();

  /** Half the width of the band of single values, and whether that band ever falls below 0. */
  private Polyline widths = estimate;

  private boolean isSigned;

  /** The errors of the trials, and where the gap ends that they stand for. */
  private double @Nullable [][] errors;

  private long triedUntil;

  /** Takes an estimator that gives DOUBLE, and is used for nothing else. */
  public GapTotal(Estimator estimator, Policy policy, boolean ofCounter, long spacing) {
    this.estimator = estimator;
    this.policy = policy;
    this.ofCounter = ofCounter;
    this.spacing = spacing;
  }

  /** Estimates the gap between two readings, and returns false if the policy leaves it out. */
  public boolean turnTo(long from, double startValue, long to, double endValue) {
    if (estimate.size() > 0 && start == from) {
      return isWhole;
    }
    begin(from, startValue, false);
    double length = Line.distance(from, to);
    long steps = steps(to);
    for (int step = 1; step < steps; step++) {
      if (!addKnot(from + Math.round(length / (double) steps * step), endValue)) {
        return false;
      }
    }
    estimate.add(length, endValue);
    widths.add(length, 0);
    isWhole = true;
    return true;
  }

  /** Estimates the time after the last reading, as far as is needed, and never past a limit. */
  public void turnAhead(long last, double value, long needed, long limit) {
    if (estimate.size() == 0 || start != last) {
      begin(last, value, true);
    }
    while (reached < needed) {
      long stride = Math.max(spacing, (long) (Line.distance(start, reached) / THINNING));
      long due = Math.min(limit, Numbers.later(reached, stride));
      if (!addKnot(due, Double.POSITIVE_INFINITY)) {
        throw new IllegalStateException("The policy does not reach the limit " + limit);
      }
    }
  }

  private long steps(long end) {
    double due = Line.distance(start, end) / (double) spacing;
    return Math.max(2, Math.min(MOST_KNOTS, Math.round(due)));
  }

  private void begin(long time, double value, boolean open) {
    start = time;
    reached = time;
    isOpen = open;
    isWhole = false;
    isSigned = false;
    errors = null;
    estimate = new Polyline();
    estimate.add(0, value);
    widths = new Polyline();
    widths.add(0, 0);
  }

  private boolean addKnot(long time, double ceiling) {
    if (!estimator.estimate(time, policy)) {
      return false;
    }
    double value = Double.longBitsToDouble(estimator.value);
    double low = Double.longBitsToDouble(estimator.low);
    double high = Double.longBitsToDouble(estimator.high);
    double place = Line.distance(start, time);
    estimate.add(place, ofCounter ? Math.min(ceiling, Math.max(estimate.last(), value)) : value);
    widths.add(place, estimator.hasBand ? Math.max(high - value, value - low) : Double.NaN);
    isSigned |= estimator.hasBand && low < 0;
    reached = time;
    return true;
  }

  /** Returns what the part [from, to] of that gap adds to a total. */
  public double amount(long from, long to) {
    return of(estimate, Line.distance(start, from), Line.distance(start, to));
  }

  /** Returns whether the gap, up to a time, has an estimate that did not fall back. */
  public boolean isEstimated(long until) {
    if (isOpen) {
      estimator.estimate(until);
    }
    return estimator.method() == Policy.Method.ESTIMATE;
  }

  /** Adds how far off the amount of a part may be. */
  public void addDoubt(long from, long to, Doubt doubt) {
    double first = Line.distance(start, from);
    double last = Line.distance(start, to);
    double amount = of(estimate, first, last);
    double below = ofCounter || (!isSigned && amount >= 0) ? amount : Double.POSITIVE_INFINITY;
    double above =
        ofCounter && !isOpen ? estimate.last() - estimate.at(0) - amount : Double.POSITIVE_INFINITY;
    double[] misses =
        Arrays.stream(errors(to))
            .flatMapToDouble(each -> miss(each, first, last).stream())
            .toArray();
    if (misses.length < Trials.LEAST) {
      doubt.addUnknown();
    } else if (Arrays.stream(misses).filter(miss -> miss != 0).count() < misses.length / 2) {
      // A series that mostly stands still has had few trials like a gap in which it moved.
      double half = ofCounter ? widths.at(first) + widths.at(last) : widths.area(first, last);
      doubt.add(half, below, above);
    } else {
      doubt.add(misses, below, above);
    }
  }

  private double of(Polyline curve, double from, double to) {
    return ofCounter ? curve.at(to) - curve.at(from) : curve.area(from, to);
  }

  private double[][] errors(long time) {
    if (isOpen) {
      estimator.estimate(time);
    }
    if (errors == null || triedUntil != estimator.modelEnd()) {
      errors = estimator.trialErrors();
      triedUntil = estimator.modelEnd();
    }
    return errors;
  }

  /** Returns a trial's error in a part, if it knows at least half of the values that matter. */
  private OptionalDouble miss(double[] trial, double from, double to) {
    double length = Line.distance(start, triedUntil);
    double steps = (double) steps(triedUntil);
    Polyline curve = new Polyline();
    curve.add(0, 0);
    int count = 0;
    for (double place = 0; count < trial.length && (!isOpen || place < to); count++) {
      place = length * (0.5 + (count + 0.5) * (steps - 1) / trial.length) / steps;
      if (Double.isFinite(trial[count])) {
        curve.add(place, trial[count]);
      }
    }
    boolean isKnown = 2 * (curve.size() - 1) >= count;
    curve.add(length, isOpen ? curve.last() : 0);
    return isKnown ? OptionalDouble.of(of(curve, from, to)) : OptionalDouble.empty();
  }
}
