package io.infill.fill.text;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.time.Steps;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;

/**
 * A written duration such as {@code 1mo2d3h}, with its calendar parts kept apart.
 *
 * @param ticks the part below days, in the database's precision
 */
public record Span(long months, long days, long ticks) {
  private static final long SECONDS_PER_DAY = 86_400;
  private static final long SECOND = 1_000_000_000;

  /** Longer names come before those that they start with. */
  private enum Unit {
    MO(1, 0, 0),
    MS(0, 0, 1_000_000),
    US(0, 0, 1_000),
    NS(0, 0, 1),
    Y(12, 0, 0),
    W(0, 7, 0),
    D(0, 1, 0),
    H(0, 0, 3600 * SECOND),
    M(0, 0, 60 * SECOND),
    S(0, 0, SECOND);

    final int months;
    final int days;
    final long nanos;

    Unit(int months, int days, long nanos) {
      this.months = months;
      this.days = days;
      this.nanos = nanos;
    }
  }

  private static final Unit[] UNITS = Unit.values();

  /** Returns where the duration that starts at an index ends; that index if none starts. */
  public static int end(String text, int start) {
    int end = start;
    while (true) {
      int digitsEnd = ValueText.digitsEnd(text, end);
      int unit = digitsEnd > end ? unitAt(text, digitsEnd) : -1;
      if (unit < 0) {
        return end;
      }
      end = digitsEnd + UNITS[unit].name().length();
    }
  }

  private static int unitAt(String text, int at) {
    for (int i = 0; i < UNITS.length; i++) {
      String name = UNITS[i].name();
      if (text.regionMatches(true, at, name, 0, name.length())) {
        return i;
      }
    }
    return -1;
  }

  /** Reads a duration without a sign; refuses one that is not a whole number of ticks. */
  public static Span parse(String text, TimePrecision precision) {
    if (text.isEmpty() || end(text, 0) != text.length()) {
      throw bad(text, "is not one; write 90s or 1h30m (units: ns, us, ms, s, m, h, d, w, mo, y)");
    }
    try {
      Span total = new Span(0, 0, 0);
      for (int at = 0; at < text.length(); ) {
        int digitsEnd = ValueText.digitsEnd(text, at);
        Unit unit = UNITS[unitAt(text, digitsEnd)];
        total = total.plus(part(Long.parseLong(text, at, digitsEnd, 10), unit, precision, text));
        at = digitsEnd + unit.name().length();
      }
      return total;
    } catch (ArithmeticException | NumberFormatException e) {
      throw bad(text, "does not fit in 64 bits of " + precision.symbol());
    }
  }

  private static Span part(long count, Unit unit, TimePrecision precision, String text) {
    long tick = precision.nanosPerTick();
    if (unit.nanos == 0 || unit.nanos >= tick) {
      return new Span(unit.months, unit.days, unit.nanos / tick).times(count);
    }
    if (count % (tick / unit.nanos) != 0) {
      throw bad(text, "is finer than the database's precision, " + precision.symbol());
    }
    return new Span(0, 0, count / (tick / unit.nanos));
  }

  /** Spells a positive number of ticks so that it reads back, as in {@code 1h30m}. */
  public static String spell(long ticks, TimePrecision precision) {
    StringBuilder text = new StringBuilder();
    long rest = ticks;
    for (Unit unit : List.of(Unit.D, Unit.H, Unit.M, Unit.S, Unit.MS, Unit.US, Unit.NS)) {
      long size = (unit.nanos + unit.days * SECONDS_PER_DAY * SECOND) / precision.nanosPerTick();
      if (size > 0 && rest >= size) {
        text.append(rest / size).append(unit.name().toLowerCase(Locale.ROOT));
        rest %= size;
      }
    }
    return text.toString();
  }

  /** Adds part by part; throws {@link ArithmeticException} on overflow. */
  public Span plus(Span other) {
    return new Span(
        Math.addExact(months, other.months),
        Math.addExact(days, other.days),
        Math.addExact(ticks, other.ticks));
  }

  /** Multiplies each part; throws {@link ArithmeticException} on overflow. */
  public Span times(long factor) {
    return new Span(
        Math.multiplyExact(months, factor),
        Math.multiplyExact(days, factor),
        Math.multiplyExact(ticks, factor));
  }

  /**
   * Returns the length where no calendar applies: a day is 24 hours, a year 365 days and any
   * further month 30. A length beyond 64 bits gives the longest that there is.
   */
  public long fixedTicks(TimePrecision precision) {
    try {
      long monthDays = Math.addExact(Math.multiplyExact(months / 12, 365), months % 12 * 30);
      return withDays(Math.addExact(days, monthDays), precision);
    } catch (ArithmeticException e) {
      return months < 0 || days < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }
  }

  /** Moves a time: by months in the zone's calendar, and by days of 24 hours. */
  public long addTo(long time, TimePrecision precision, ZoneId zone) {
    try {
      long moved =
          months == 0
              ? time
              : precision.ticks(plusMonths(precision.instant(time).atZone(zone)).toInstant());
      return Math.addExact(moved, withDays(days, precision));
    } catch (ArithmeticException | DateTimeException e) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "The time " + time + " and its duration overflow 64 bits of " + precision.symbol(),
          e);
    }
  }

  private ZonedDateTime plusMonths(ZonedDateTime time) {
    return ZonedDateTime.ofLocal(
        Steps.onTheClock(time).plusMonths(months), time.getZone(), time.getOffset());
  }

  private long withDays(long wholeDays, TimePrecision precision) {
    return Math.addExact(
        Math.multiplyExact(wholeDays, SECONDS_PER_DAY * precision.ticksPerSecond()), ticks);
  }

  private static InfillException bad(String text, String why) {
    return new InfillException(
        InfillException.Kind.INVALID, "The duration " + ValueText.shown(text) + " " + why);
  }
}
