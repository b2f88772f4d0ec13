package io.infill.fill.estimate;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Policy;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Estimates one series at any time. It keeps the last gap's model, so times should be in order. */
public final class Estimator {
  /** Doubles hold every integer up to here. Beyond it only the exact line is safe. */
  private static final long EXACT_INTEGERS = 1L << 53;

  private final Tracks cache;
  private final Track track;
  private final Supplier<List<Track>> siblings;
  private final DataType type;
  private final DataType sourceType;
  private final long period;
  private final boolean hinted;
  private final Vicinity vicinity;
  private final @Nullable Barrier off;
  private @Nullable GapModel model;
  private boolean learnt;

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
   * @param siblings other series that may help, the likeliest first; asked for only when needed
   * @param policy ESTIMATE, or LINEAR to keep the straight line and find only its band
   */
  public Estimator(
      Tracks cache,
      Track track,
      Supplier<List<Track>> siblings,
      DataType type,
      Policy policy,
      TimePrecision precision) {
    this.cache = cache;
    this.track = track;
    this.siblings = siblings;
    this.type = type;
    period = period(policy, precision);
    hinted = policy.method() == Policy.Method.ESTIMATE;
    sourceType = track.type();
    vicinity = new Vicinity(track);
    off = track.barrier();
    cache.addEstimator();
  }

  private static long period(Policy policy, TimePrecision precision) {
    long given = policy.tuning().period();
    return given == 0 ? precision.ticks(Duration.ofDays(1)) : given;
  }

  /**
   * Returns how far from a time the readings can matter to its estimate, besides its two
   * neighbours: across the longest gap that has trials, its surroundings, and a spacing or two.
   */
  public static long reach(Policy policy, TimePrecision precision) {
    return 4 * Gap.PERIODS_AROUND * period(policy, precision);
  }

  DataType type() {
    return type;
  }

  /** Finds the readings around a time, and returns whether both exist. One at the time is both. */
  private boolean locate(long time) {
    if (start < time && time < end) {
      return true;
    }
    cache.beforeGap();
    int index = vicinity.floor(time);
    int next = vicinity.has(index) && vicinity.time(index) == time ? index : index + 1;
    if (!vicinity.has(index) || !vicinity.has(next)) {
      return false;
    }
    start = vicinity.time(index);
    startBits = vicinity.bits(index);
    end = vicinity.time(next);
    endBits = vicinity.bits(next);
    learnt = false;
    return true;
  }

  /** Estimates a time, and returns whether it has neighbours that a policy accepts. */
  public boolean estimate(long time, Policy policy) {
    if (!locate(time)
        || Barrier.choose(off, policy.at(time, start), time, true, start, true, end)
            == Policy.Choice.EMPTY) {
      return false;
    }
    estimate(time);
    return true;
  }

  /** Takes the readings at two times as the ends of a gap, and hides those between them. */
  public void pretendGap(long from, long to) {
    cache.beforeGap();
    start = from;
    startBits = vicinity.bits(vicinity.floor(from));
    end = to;
    endBits = vicinity.bits(vicinity.floor(to));
    learnt = false;
  }

  /** Estimates a time between the readings that were last found. */
  public void estimate(long time) {
    if (!learnt) {
      boolean possible = start < end && isExact(startBits) && isExact(endBits);
      model =
          possible ? GapModel.of(vicinity.gap(start, end, period), track, hinted, siblings) : null;
      learnt = true;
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
