package io.infill.fill.estimate;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Policy;
import io.infill.fill.time.Cadence;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Estimates one series at any time. It keeps the last gap's model, so times should be in order. */
public final class Estimator {
  /** Doubles hold every integer up to here. Beyond it only the exact line is safe. */
  private static final long EXACT_INTEGERS = 1L << 53;

  /** Past the last reading, a model reaches this many steps, and each next so many times as far. */
  private static final long FIRST_HORIZON = 64;

  private static final long HORIZON_GROWTH = 8;

  private final Tracks cache;
  private final Track track;
  private final Kin kin;
  private final DataType type;
  private final DataType sourceType;
  private final long period;
  private final long day;
  private final boolean hinted;
  private final boolean looksAhead;
  private final Vicinity vicinity;
  private final @Nullable Barrier off;
  private @Nullable GapFit model;
  private boolean learnt;

  /** Whether no reading follows the one at the start, and then how far the model reaches. */
  private boolean isAhead;

  private long horizon;

  /** The last time for which the readings that were found hold. */
  private long foundUntil = Long.MIN_VALUE;

  /** What {@link #locate} found: the readings at or before the time and after it. */
  long start;

  long end;
  private long startBits;
  private long endBits;

  /** What {@link #estimate} found, as bits of the type. */
  public long value;

  public boolean hasBand;
  public long low;
  public long high;

  /**
   * Makes an estimator that gives values in the type of the readings, or as DOUBLE.
   *
   * @param kin other series that may help; asked for only when needed
   * @param policy ESTIMATE, or LINEAR to keep the straight line and find only its band
   */
  public Estimator(
      Tracks cache, Track track, Kin kin, DataType type, Policy policy, TimePrecision precision) {
    this.cache = cache;
    this.track = track;
    this.kin = kin;
    this.type = type;
    period = policy.tuning().period();
    day = precision.ticks(Duration.ofDays(1));
    hinted = policy.method() == Policy.Method.ESTIMATE;
    looksAhead = policy.tuning().ahead() != 0;
    sourceType = track.type();
    vicinity = new Vicinity(track);
    off = track.barrier();
    cache.addEstimator();
  }

  /**
   * Returns how far from a time the readings that tell its gap's step can lie, and mostly all that
   * matter: across the longest gap that has trials, its surroundings, and a spacing or two.
   */
  public static long reach(Policy policy, TimePrecision precision) {
    long given = policy.tuning().period();
    return 4 * Cycles.of(given == 0 ? precision.ticks(Duration.ofDays(1)) : given).reach();
  }

  DataType type() {
    return type;
  }

  /**
   * Finds the readings around a time, and returns whether the earlier exists. One at it is both.
   */
  private boolean locate(long time) {
    if (start < time && time <= foundUntil) {
      return true;
    }
    cache.beforeGap();
    int index = vicinity.floor(time);
    if (!vicinity.has(index)) {
      return false;
    }
    int next = vicinity.time(index) == time ? index : index + 1;
    isAhead = !vicinity.has(next);
    start = vicinity.time(index);
    startBits = vicinity.bits(index);
    end = isAhead ? start : vicinity.time(next);
    endBits = isAhead ? startBits : vicinity.bits(next);
    foundUntil = isAhead ? Long.MAX_VALUE : end - 1;
    if (looksAhead && isOpenNow()) {
      isAhead = true;
      end = start;
      endBits = startBits;
    }
    learnt = false;
    return true;
  }

  /** A reading that is dated after now does not close the gap of a device that is silent now. */
  private boolean isOpenNow() {
    long now = cache.now();
    return start < now
        && now < end
        && Cadence.every(Math.max(1, Math.round(vicinity.gap(start, start, period, day).spacing())))
            .isGap(start, now);
  }

  /** Returns whether the time just after a reading is estimated as if none followed. */
  public boolean looksAheadFrom(long reading) {
    return looksAhead && locate(reading + 1) && isAhead;
  }

  /** Estimates a time, and returns whether it has neighbours that a policy accepts. */
  public boolean estimate(long time, Policy policy) {
    if (!locate(time)) {
      return false;
    }
    boolean accepted =
        isAhead
            ? Numbers.atMost(time - start, policy.tuning().ahead())
                && (off == null || !(off.isOff(time) || off.parts(time, start, false)))
            : Barrier.choose(off, policy.at(time, start), time, true, start, true, end)
                != Policy.Choice.EMPTY;
    if (accepted) {
      estimate(time);
    }
    return accepted;
  }

  /** Takes the readings at two times as the ends of a gap, and hides those between them. */
  public void pretendGap(long from, long to) {
    cache.beforeGap();
    start = from;
    startBits = vicinity.bits(vicinity.floor(from));
    end = to;
    endBits = vicinity.bits(vicinity.floor(to));
    foundUntil = to - 1;
    isAhead = false;
    learnt = false;
  }

  /** Takes the reading at a time as the last, and hides all after it. */
  public void pretendEnd(long last) {
    pretendGap(last, last);
    foundUntil = Long.MAX_VALUE;
    isAhead = true;
  }

  /** Returns whether the time that was last estimated lies past the last reading. */
  public boolean isAhead() {
    return isAhead;
  }

  /** Returns what made the last value: an estimate, or the plain method that it fell back to. */
  public Policy.Method method() {
    if (model != null && model.errorShare() < 1) {
      return Policy.Method.ESTIMATE;
    }
    return isAhead ? Policy.Method.PREVIOUS : Policy.Method.LINEAR;
  }

  /**
   * Returns the errors of the trials of the gap that was last estimated, scaled to it. Each has the
   * truth less the estimate at evenly spread places of the whole gap, NaN where unknown.
   */
  public double[][] trialErrors() {
    return model == null || !hasBand ? new double[0][] : model.trialErrors();
  }

  /** Returns the end of the gap that those trials stand for. */
  long modelEnd() {
    return isAhead ? horizon : end;
  }

  private void learnGap() {
    model = null;
    if (start < end && isExact(startBits) && isExact(endBits)) {
      Gap gap = vicinity.gap(start, end, period, day);
      model = PeerModel.of(gap, track, cache, kin, () -> GapModel.of(gap, track, hinted, kin));
    }
    learnt = true;
  }

  /** The model is that of the shortest horizon that holds the time, whatever else is asked. */
  private void learnAhead(long time) {
    Gap last = vicinity.gap(start, start, period, day);
    long steps = FIRST_HORIZON;
    while (last.ahead(steps).end() < time && steps < Long.MAX_VALUE / HORIZON_GROWTH) {
      steps *= HORIZON_GROWTH;
    }
    Gap gap = last.ahead(steps);
    if (!learnt || horizon != gap.end()) {
      cache.beforeGap();
      boolean possible = isExact(startBits) && time <= gap.end();
      model = possible ? PeerModel.of(gap, track, cache, kin, () -> null) : null;
      horizon = gap.end();
      learnt = true;
    }
  }

  /** Estimates a time between the readings that were last found, or past the last. */
  public void estimate(long time) {
    if (isAhead) {
      learnAhead(time);
    } else if (!learnt) {
      learnGap();
    }
    hasBand = false;
    if (model == null) {
      value = line(time);
      return;
    }
    double estimate = model.value(time);
    value = bits(estimate);
    double lowest = model.low(time, estimate);
    if (!Double.isNaN(lowest)) {
      hasBand = true;
      low = bits(lowest);
      high = bits(model.high(time, estimate));
    }
  }

  private long line(long time) {
    long from = Numbers.widen(sourceType, startBits, type);
    long to = Numbers.widen(sourceType, endBits, type);
    if (start == end) {
      return from;
    }
    return Numbers.isReal(type)
        ? Line.at(type, start, from, end, to, time)
        : Line.nearest(start, from, end, to, time);
  }

  private boolean isExact(long bits) {
    return type != DataType.INT64 || (-EXACT_INTEGERS <= bits && bits <= EXACT_INTEGERS);
  }

  /** Rounds a finite number to the nearest that the type holds. */
  private long bits(double number) {
    return switch (type) {
      case DOUBLE -> Double.doubleToRawLongBits(number);
      case FLOAT ->
          Float.floatToRawIntBits(
              (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, number)));
      case INT32 -> Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, Math.round(number)));
      default -> Math.round(number);
    };
  }
}
