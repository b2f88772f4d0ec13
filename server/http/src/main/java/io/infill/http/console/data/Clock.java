package io.infill.http.console.data;

import io.infill.engine.TimePrecision;

/** Turns ticks into the milliseconds that a browser counts in, and back. */
public record Clock(TimePrecision precision) {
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

  /** Returns all the times that a view can show. */
  Span all() {
    return new Span(ticks(-FURTHEST_MILLIS), ticks(FURTHEST_MILLIS));
  }

  private long ticksAMilli() {
    return precision.ticksPerSecond() / 1_000;
  }
}
