package io.infill.http.console.data;

import io.infill.engine.TimePrecision;
import io.infill.fill.silence.TickRange;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Turns ticks into the milliseconds that a browser counts in, and back. */
public record Clock(TimePrecision precision) {
  /** The largest first. There is no day, since in SQL that follows the calendar. */
  static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.HOURS, ChronoUnit.MINUTES, ChronoUnit.SECONDS);

  /** A browser's dates reach this far from 1970. */
  private static final double FURTHEST_MILLIS = 8e15;

  /** Within this, no distance between two times overflows. */
  private static final long FURTHEST_TICKS = Long.MAX_VALUE / 2;

  /** Returns a time or a length in milliseconds, with a fraction if ticks are finer. */
  public double millis(long ticks) {
    return (double) ticks / (double) ticksAMilli();
  }

  /** Returns the nearest tick that a view can show. */
  public long ticks(double millis) {
    double bounded = Math.max(-FURTHEST_MILLIS, Math.min(FURTHEST_MILLIS, millis));
    long whole = (long) Math.floor(bounded);
    long most = FURTHEST_TICKS / ticksAMilli() - 1;
    return Math.max(-most, Math.min(most, whole)) * ticksAMilli()
        + Math.round((bounded - (double) whole) * (double) ticksAMilli());
  }

  /** Adds at most a tenth to a length, so that it is a whole number of a large unit. */
  long rounded(long length) {
    long unit =
        UNITS.stream()
            .mapToLong(each -> precision.ticks(each.getDuration()))
            .filter(each -> each <= length / 10)
            .findFirst()
            .orElse(1);
    return ((length - 1) / unit + 1) * unit;
  }

  /** Returns all the times that a view can show. */
  TickRange all() {
    return new TickRange(ticks(-FURTHEST_MILLIS), ticks(FURTHEST_MILLIS));
  }

  private long ticksAMilli() {
    return precision.ticksPerSecond() / 1_000;
  }
}
