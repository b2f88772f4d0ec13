package io.infill.fill.text;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;

/** Times as text, both ways. */
public final class TimeText {
  private static final int NANO_DIGITS = 9;

  private final String text;
  private int at;

  private TimeText(String text, int at) {
    this.text = text;
    this.at = at;
  }

  /** Spells a time as {@code 2017-11-01T16:37:50.000+08:00}, with all digits of the precision. */
  public static String format(long time, TimePrecision precision, ZoneId zone) {
    OffsetDateTime local = OffsetDateTime.ofInstant(precision.instant(time), zone);
    StringBuilder out = new StringBuilder(40).append(local.toLocalDate());
    appendPadded(out.append('T'), local.getHour(), 100);
    appendPadded(out.append(':'), local.getMinute(), 100);
    appendPadded(out.append(':'), local.getSecond(), 100);
    appendPadded(
        out.append('.'), local.getNano() / precision.nanosPerTick(), precision.ticksPerSecond());
    return out.append(local.getOffset().getId()).toString();
  }

  private static void appendPadded(StringBuilder out, long number, long limit) {
    for (long place = limit / 10; place > 0; place /= 10) {
      out.append((char) ('0' + number / place % 10));
    }
  }

  /**
   * Reads a count of ticks, or a date with an optional time of day (after T or a space) and offset.
   * Refuses, as INVALID, anything else and a time that lies between two ticks.
   */
  public static long parse(String text, TimePrecision precision, ZoneId zone) {
    String time = text.strip();
    try {
      if (ValueText.isInteger(time)) {
        return Long.parseLong(time);
      }
      if (time.isEmpty() || end(time, 0) != time.length()) {
        throw notATime(text, "write 2017-11-01T16:37:50, or " + precision.symbol() + " since 1970");
      }
      Instant instant = new TimeText(time, 0).instant(zone);
      long ticks = precision.ticks(instant);
      if (!precision.instant(ticks).equals(instant)) {
        throw notATime(text, "it is finer than the database's precision, " + precision.symbol());
      }
      return ticks;
    } catch (NumberFormatException e) {
      throw notATime(text, "it does not fit in 64 bits");
    } catch (DateTimeException e) {
      throw notATime(text, String.valueOf(e.getMessage()));
    }
  }

  /** Reads a zone such as {@code Europe/Berlin}, {@code UTC} or {@code +08:00}. */
  public static ZoneId zone(String text) {
    try {
      String id = text.strip();
      return ZoneId.of(id.equalsIgnoreCase("utc") ? id.toUpperCase(Locale.ROOT) : id);
    } catch (DateTimeException e) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "Unknown time zone " + ValueText.shown(text) + "; write Europe/Berlin, UTC or +08:00",
          e);
    }
  }

  /** Returns where the date and time that start at an index end; that index if none starts. */
  public static int end(String text, int start) {
    TimeText scan = new TimeText(text, start);
    if (!scan.skipDate()) {
      return start;
    }
    int dateEnd = scan.at;
    if (!scan.skipTimeOfDay()) {
      return dateEnd;
    }
    int timeEnd = scan.at;
    return scan.skipOffset() ? scan.at : timeEnd;
  }

  private boolean skipDate() {
    // As in ISO 8601, only a year with a sign may have more than four digits.
    if (!skipDigits(4, skip("+-") ? 9 : 4) || !skip("-/.")) {
      return false;
    }
    String separator = text.substring(at - 1, at);
    return skipDigits(1, 2) && skip(separator) && skipDigits(1, 2);
  }

  private boolean skipTimeOfDay() {
    return skip("Tt ")
        && skipDigits(1, 2)
        && skip(":")
        && skipDigits(2, 2)
        && (!skip(":") || (skipDigits(2, 2) && (!skip(".") || skipDigits(1, NANO_DIGITS))));
  }

  private boolean skipOffset() {
    boolean found = skip("Zz") || (skip("+-") && (skipDigits(4, 4) || skipDigits(2, 2)));
    while (found && skip(":")) {
      found = skipDigits(2, 2);
    }
    // In 10:00:00+10m the letter shows that a duration follows.
    return found && (at == text.length() || !Character.isLetter(text.charAt(at)));
  }

  private Instant instant(ZoneId zone) {
    int sign = text.startsWith("-") ? -1 : 1;
    skip("+-");
    LocalDate date = LocalDate.of(sign * number(), after("-/."), after("-/."));
    LocalTime time = LocalTime.of(after("Tt "), after(":"), after(":"), nanos());
    LocalDateTime local = date.atTime(time);
    return at == text.length()
        ? local.atZone(zone).toInstant()
        : local.toInstant(ZoneOffset.of(text.substring(at).toUpperCase(Locale.ROOT)));
  }

  private int nanos() {
    if (!skip(".")) {
      return 0;
    }
    int start = at;
    int nanos = number();
    for (int digits = at - start; digits < NANO_DIGITS; digits++) {
      nanos *= 10;
    }
    return nanos;
  }

  private int after(String separators) {
    return skip(separators) ? number() : 0;
  }

  private int number() {
    int start = at;
    at = ValueText.digitsEnd(text, start);
    return Integer.parseInt(text, start, at, 10);
  }

  private boolean skip(String anyOf) {
    boolean found = at < text.length() && anyOf.indexOf(text.charAt(at)) >= 0;
    at += found ? 1 : 0;
    return found;
  }

  private boolean skipDigits(int least, int most) {
    int count = ValueText.digitsEnd(text, at) - at;
    boolean found = count >= least && count <= most;
    at += found ? count : 0;
    return found;
  }

  private static InfillException notATime(String text, String why) {
    return new InfillException(
        InfillException.Kind.INVALID, ValueText.shown(text) + " is not a time: " + why);
  }
}
