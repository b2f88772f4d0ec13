package io.infill.fill.window;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.estimate.Doubt;
import io.infill.fill.estimate.Estimator;
import io.infill.fill.estimate.GapTotal;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Measure;
import io.infill.fill.request.TotalPart;
import io.infill.fill.silence.Pulse;
import io.infill.fill.time.Cadence;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The totals that cross gaps by the estimate and not the line, and their band. */
public final class EstimatedFold extends AreaFold {
  /** Doubles hold every integer up to here. Beyond it only a counter's line is exact. */
  private static final double EXACT_INTEGERS = 0x1p53;

  private final DataType type;
  private final List<Measure> columns;
  private final Set<TotalPart> asked = EnumSet.noneOf(TotalPart.class);
  private final Cadence cadence;
  private final Estimator estimator;
  private final GapTotal gap;
  private final boolean ofCounter;
  private final long ahead;
  private final long now;

  private boolean isTouched;
  private boolean isEstimated;
  private Doubt doubt = new Doubt();

  /** Makes a fold for columns of one family, from an estimator of the points as DOUBLE. */
  public EstimatedFold(PointSource source, List<Measure> columns, Estimator estimator) {
    super(source, columns.stream().map(Measure::aggregate).toList(), columns.get(0));
    this.columns = columns;
    this.estimator = estimator;
    columns.forEach(column -> asked.add(column.part()));
    type = source.series().type();
    cadence = new Pulse(source.run(), source.series()).cadenceOrNone();
    ofCounter = columns.get(0).kind() == Aggregate.INCREASE;
    Policy policy = Objects.requireNonNull(columns.get(0).crossing());
    gap = new GapTotal(estimator, policy, ofCounter, cadence.spacing());
    ahead = policy.tuning().ahead();
    now = source.run().context.now();
  }

  @Override
  public boolean compute(long from, long to, boolean leftOpen) {
    isTouched = false;
    isEstimated = false;
    doubt = new Doubt();
    return super.compute(from, to, leftOpen);
  }

  @Override
  double amount(long t0, long v0, long t1, long v1, long from, long to) {
    double line = super.amount(t0, v0, t1, v1, from, to);
    if (!cadence.isGap(t0, t1) || !cadence.isGap(t0, onUntil(t0, t1))) {
      return line;
    }
    isTouched = true;
    // A counter has counted what happened in the gap. Only when it happened is in doubt.
    if (ofCounter && (v0 == v1 || (from == t0 && to == t1))) {
      return line;
    }
    double start = Numbers.toDouble(type, v0);
    double end = Numbers.toDouble(type, v1);
    boolean bends = isExact(start) && isExact(end) && (!ofCounter || start < end);
    return bends && gap.turnTo(t0, start, t1, end) ? estimated(from, to) : withoutBand(line);
  }

  @Override
  long lastEstimated(long lastPoint) {
    long silentUntil = onUntil(lastPoint, now);
    return cadence.isGap(lastPoint, silentUntil)
        ? Math.min(silentUntil, Numbers.later(lastPoint, ahead))
        : lastPoint;
  }

  @Override
  double amountAhead(long lastPoint, long bits, long from, long to) {
    isTouched = true;
    double value = Numbers.toDouble(type, bits);
    if (!isExact(value)) {
      return withoutBand(ofCounter ? 0 : value * Line.distance(from, to));
    }
    gap.turnAhead(lastPoint, value, to, lastEstimated(lastPoint));
    return estimated(from, to);
  }

  @Override
  boolean endsAt(long point, long next) {
    return next > now && estimator.looksAheadFrom(point);
  }

  /**
   * The total lacks that part, so no band holds it. A range without an end asks for no such part.
   */
  @Override
  void leftOut(long lastPoint, long from, long to) {
    long silentUntil = onUntil(lastPoint, now);
    long until = Math.min(to, silentUntil);
    if (to != Long.MAX_VALUE && until > from && cadence.isGap(lastPoint, until)) {
      isTouched = true;
      doubt.addUnknown();
    }
  }

  private long onUntil(long point, long next) {
    long mark = off == null ? Long.MAX_VALUE : off.firstMark(point);
    return mark < next ? Math.max(point, mark - 1) : next;
  }

  private boolean isExact(double value) {
    return Numbers.isReal(type) ? Double.isFinite(value) : Math.abs(value) < EXACT_INTEGERS;
  }

  private double estimated(long from, long to) {
    isEstimated |= asked.contains(TotalPart.ESTIMATED) && gap.isEstimated(to);
    if (asked.contains(TotalPart.LEAST) || asked.contains(TotalPart.MOST)) {
      gap.addDoubt(from, to, doubt);
    }
    return gap.amount(from, to);
  }

  private double withoutBand(double amount) {
    doubt.addUnknown();
    return amount;
  }

  @Override
  public void write(Known known, int entry) {
    for (int column = 0; column < columns.size(); column++) {
      Aggregate aggregate = columns.get(column).aggregate();
      double value =
          switch (columns.get(column).part()) {
            case TOTAL -> result(aggregate, 0);
            case TOUCHED -> isTouched ? 1 : 0;
            case ESTIMATED -> isEstimated ? 1 : 0;
            case LEAST -> result(aggregate, -doubt.below());
            case MOST -> result(aggregate, doubt.above());
          };
      known.values[column][entry] = Double.doubleToLongBits(value);
    }
  }
}
