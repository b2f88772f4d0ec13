package io.infill.engine;

import java.time.Duration;
import java.time.Instant;

/** The unit in which a database counts time since 1970-01-01T00:00Z. One unit is a tick. */
public enum TimePrecision {
  MILLISECONDS("ms", 1_000_000),
  MICROSECONDS("us", 1_000),
  NANOSECONDS("ns", 1);

  private final String symbol;
  private final int nanos;

  TimePrecision(String symbol, int nanos) {
    this.symbol = symbol;
    this.nanos = nanos;
  }

  /** Returns {@code ms}, {@code us} or {@code ns}. */
  public String symbol() {
    return symbol;
  }

  /** Returns the length of a tick in nanoseconds. */
  public long nanosPerTick() {
    return nanos;
  }

  /** Returns how many ticks make a second. */
  public long ticksPerSecond() {
    return 1_000_000_000 / nanos;
  }

  /** Returns the tick in which an instant falls; refuses one that 64 bits cannot hold. */
  public long ticks(Instant instant) {
    return ticks(instant.getEpochSecond(), instant.getNano(), instant);
  }

  /** Returns the whole ticks in a duration; refuses one that 64 bits cannot hold. */
  public long ticks(Duration duration) {
    return ticks(duration.toSeconds(), duration.toNanosPart(), duration);
  }

  private long ticks(long seconds, int nanoOfSecond, Object shown) {
    // Borrowing a second keeps the earliest times from overflowing halfway.
    long borrow = seconds < 0 ? 1 : 0;
    try {
      return Math.addExact(
          Math.multiplyExact(seconds + borrow, ticksPerSecond()),
          nanoOfSecond / nanos - borrow * ticksPerSecond());
    } catch (ArithmeticException e) {
      throw new InfillException(
          InfillException.Kind.INVALID, shown + " does not fit in 64 bits of " + symbol, e);
    }
  }

  /** Returns the instant at which a tick starts. */
  public Instant instant(long time) {
    long perSecond = ticksPerSecond();
    return Instant.ofEpochSecond(
        Math.floorDiv(time, perSecond), Math.floorMod(time, perSecond) * nanos);
  }
}
