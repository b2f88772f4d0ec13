package io.infill.files.cells;

import io.infill.engine.TimePrecision;
import io.infill.files.source.Stamp;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** What a time that is written as a number counts. */
public enum TimeUnit {
  NS("nanoseconds since 1970", 1),
  US("microseconds since 1970", 1_000),
  MS("milliseconds since 1970", 1_000_000),
  S("seconds since 1970", 1_000_000_000),
  MIN("minutes since 1970", 60_000_000_000L),
  H("hours since 1970", 3_600_000_000_000L),
  /** Local days since 30 December 1899. */
  SPREADSHEET("a spreadsheet's serial dates", 0),
  /** A local yyyyMMdd, optionally followed by HH, HHmm or HHmmss. */
  DIGITS("dates without separators (yyyyMMddHHmmss)", 0);

  /** What {@link #localSecond} gives for digits that are no date. */
  public static final long NO_SECOND = Long.MIN_VALUE;

  // The present day runs from 1980 to 2100.
  private static final double FIRST_SECOND = 315_532_800;
  private static final double LAST_SECOND = 4_102_444_800.0;
  private static final int SERIAL_OF_1970 = 25_569;
  private static final int DAY = 86_400;
  private static final TimeUnit[] EPOCHS = {S, MS, US, NS};

  private final String words;
  private final long nanos;

  TimeUnit(String words, long nanos) {
    this.words = words;
    this.nanos = nanos;
  }

  /** Returns the unit of a database's ticks. */
  public static TimeUnit of(TimePrecision precision) {
    return switch (precision) {
      case MILLISECONDS -> MS;
      case MICROSECONDS -> US;
      case NANOSECONDS -> NS;
    };
  }

  /** Returns the unit, other than DIGITS, that puts a number in the present day. */
  public static @Nullable TimeUnit presentDay(double number) {
    for (TimeUnit unit : EPOCHS) {
      if (isPresentDay(number * unit.nanos * 1e-9)) {
        return unit;
      }
    }
    return isPresentDay((number - SERIAL_OF_1970) * DAY) ? SPREADSHEET : null;
  }

  /** Returns whether seconds since 1970 fall in the present day. */
  public static boolean isPresentDay(double seconds) {
    return seconds >= FIRST_SECOND && seconds < LAST_SECOND;
  }

  /** Reads {@link #DIGITS} as local seconds since 1970. */
  public static long localSecond(long number) {
    if (number < 10_000_000) {
      return NO_SECOND;
    }
    long digits = number;
    while (digits < 10_000_000_000_000L) {
      digits *= 100;
    }
    long hour = digits / 10_000 % 100;
    long minute = digits / 100 % 100;
    long date = digits / 1_000_000;
    if (date > 99_999_999 || hour > 23 || minute > 59 || digits % 100 > 59) {
      return NO_SECOND;
    }
    long day = TimeCell.epochDay((int) date / 10_000, (int) date / 100 % 100, (int) date % 100);
    return day == TimeCell.NO_DAY
        ? NO_SECOND
        : day * DAY + hour * 3600 + minute * 60 + digits % 100;
  }

  /** Reads {@link #SPREADSHEET} as local milliseconds since 1970, no finer than its digits tell. */
  public static long localMilli(BigDecimal serial) {
    int grain = serial.scale() >= 8 ? 1 : 1000;
    BigDecimal days = serial.subtract(BigDecimal.valueOf(SERIAL_OF_1970));
    BigDecimal grains = days.multiply(BigDecimal.valueOf(DAY * 1000L / grain));
    return Math.multiplyExact(grains.setScale(0, RoundingMode.HALF_UP).longValueExact(), grain);
  }

  /** Returns the coarsest precision that holds whole counts of this unit. */
  public TimePrecision precision() {
    return this == NS
        ? TimePrecision.NANOSECONDS
        : this == US ? TimePrecision.MICROSECONDS : TimePrecision.MILLISECONDS;
  }

  /** Returns the unit as messages put it. */
  public String words() {
    return words;
  }

  /** Returns the length of the unit, or 0 for the two that spell a local time. */
  public long nanos() {
    return nanos;
  }

  /**
   * Returns a whole count of this unit as a stamp within the present day, if it lies well inside.
   */
  public @Nullable Stamp stamp(long count) {
    long least = (long) ((FIRST_SECOND + DAY) * 1e9 / (double) nanos);
    long most = (long) ((LAST_SECOND - DAY) * 1e9 / (double) nanos);
    return nanos > 0 && count >= least && count <= most
        ? new Stamp(false, count, least, most, 0)
        : null;
  }
}
