package io.infill.fill.silence;

import io.infill.engine.Series;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.TimeOff;
import io.infill.fill.run.Context;
import io.infill.fill.time.Cadence;
import io.infill.fill.time.StepLearner;
import io.infill.fill.time.TimeRanges;
import java.util.Optional;
import java.util.function.LongBinaryOperator;

/** When one series should report, and when it is known not to. For one thread. */
public final class Pulse {
  private final PointReader run;
  private final Series series;
  private final boolean isDeclared;
  private Optional<Cadence> cadence;
  private boolean isLearned;

  public Pulse(PointReader run, Series series) {
    this.run = run;
    this.series = series;
    cadence = run.declaredSteps().of(series);
    isDeclared = cadence.isPresent();
  }

  /** Returns one with a reader of its own. */
  public static Pulse of(Context context, Series series) {
    return new Pulse(new PointReader(context), series);
  }

  boolean isDeclared() {
    return isDeclared;
  }

  /**
   * Returns the declared cadence, or else that of its points, which takes three. It never depends
   * on a query's range.
   */
  public Optional<Cadence> cadence() {
    if (!isDeclared && !isLearned) {
      isLearned = true;
      cadence = learned();
    }
    return cadence;
  }

  /** Does the same; a series whose step is unknown has no gaps. */
  public Cadence cadenceOrNone() {
    return cadence().orElse(Cadence.ON_CHANGE);
  }

  /** Returns the cadence of its points, whatever is declared. */
  public Optional<Cadence> learned() {
    // Rows from a wrong clock count only if there are too few others.
    return learn(run.context.now()).or(() -> learn(Long.MAX_VALUE));
  }

  private Optional<Cadence> learn(long until) {
    StepLearner learner = new StepLearner();
    if (teach(learner, until, false) == StepLearner.END) {
      teach(learner, until, true);
    }
    return learner.cadence();
  }

  private int teach(StepLearner learner, long until, boolean latest) {
    PointScan scan = new PointScan(PointSource.of(run, series), latest);
    scan.seek(Long.MIN_VALUE, until);
    int count = 0;
    for (; count < StepLearner.END && scan.hasPoints(); count++) {
      learner.add(scan.points.times[scan.start++]);
    }
    scan.close();
    return count;
  }

  /**
   * Returns the stretches in which the series is known to be off, each up to its next point. They
   * are no gaps, are not silent, and count on neither side of the coverage.
   */
  public TimeRanges off() {
    TimeOff off = TimeOff.of(run, series);
    return off == null ? TimeRanges.between(0, -1) : off.stretches();
  }

  /** Returns what tells until when, between a point and the next, a reading was expected. */
  public LongBinaryOperator expectation() {
    TimeRanges off = off();
    return (point, next) -> expectedUntil(off, point, next);
  }

  static long expectedUntil(TimeRanges off, long point, long next) {
    int first = off.firstReaching(point);
    return first == off.size() ? next : Math.min(next, Math.max(point, off.get(first).from()));
  }
}
