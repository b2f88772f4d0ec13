package io.infill.files.cells;

import io.infill.files.source.Stamp;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The time of day and the offset within a {@link TimeCell}. Reading gives -1 where it fails. */
public final class ClockText {
  private static final int UNSET = -1;
  private static final int MAX_OFFSET = 18 * 3600;

  private int hour;
  private int minute;
  private int second;
  private int nano;
  private int halfDay;
  private boolean needsHalfDay;
  private boolean hasOffset;
  private boolean hasNumericOffset;
  private int offset;
  private @Nullable String zone;

  ClockText() {}

  void clear() {
    hour = UNSET;
    halfDay = UNSET;
    minute = 0;
    second = 0;
    nano = 0;
    offset = 0;
    needsHalfDay = false;
    hasOffset = false;
    hasNumericOffset = false;
    zone = null;
  }

  boolean isClear() {
    return hour == UNSET && halfDay == UNSET && !hasOffset;
  }

  /** Reads from a digit on: 11:25:00.5, 11.25.00, 11h25, 112500 or 11 before AM. */
  int read(char[] text, int from, int to) {
    if (from + 8 <= to
        && text[from + 2] == ':'
        && text[from + 5] == ':'
        && !isSet()
        && (from + 8 == to || !Digits.is(text[from + 8]))) {
      int hours = Digits.pair(text, from);
      int minutes = Digits.pair(text, from + 3);
      int seconds = Digits.pair(text, from + 6);
      if ((hours | minutes | seconds) >= 0) {
        hour = hours;
        minute = minutes;
        second = seconds;
        return readFraction(text, from + 8, to);
      }
    }
    return readAny(text, from, Digits.runEnd(text, from, to), to);
  }

  private int readAny(char[] text, int from, int end, int to) {
    int first = Digits.read(text, from, end);
    int width = end - from;
    if (isSet() || first < 0) {
      return -1;
    }
    if (width == 4 || width == 6) {
      int digits = width == 4 ? first * 100 : first;
      hour = digits / 10_000;
      minute = digits / 100 % 100;
      second = digits % 100;
      return width == 6 ? readFraction(text, end, to) : end;
    }
    hour = first;
    char mark = end < to ? text[end] : ' ';
    // In 11-05 the second part may be an offset; only 11-05-00 is surely a time of day.
    boolean isDashed = mark == '-' && end + 3 < to && text[end + 3] == '-';
    if (mark != ':' && mark != '.' && mark != 'h' && !isDashed) {
      needsHalfDay = from == 0 || Character.toUpperCase(text[from - 1]) != 'T';
      return width <= 2 ? end : -1;
    }
    return width <= 2 ? readMinutes(text, end + 1, to, mark) : -1;
  }

  private int readMinutes(char[] text, int from, int to, char mark) {
    int at = Digits.runEnd(text, from, to);
    minute = Digits.read(text, from, at);
    if (minute < 0 || at - from > 2 || (at - from == 1 && mark != ':')) {
      return -1;
    }
    if (at == to || text[at] != mark) {
      return at;
    }
    int end = Digits.runEnd(text, at + 1, to);
    second = Digits.read(text, at + 1, end);
    return second < 0 || end - at > 3 ? -1 : readFraction(text, end, to);
  }

  private int readFraction(char[] text, int from, int to) {
    if (from + 1 >= to || !Digits.is(text[from + 1])) {
      return from;
    }
    int end = Digits.runEnd(text, from + 1, to);
    if (text[from] != '.' && text[from] != ',' && (text[from] != ':' || end - from != 4)) {
      return from;
    }
    for (int i = from + 1; i <= from + 9; i++) {
      nano = nano * 10 + (i < end ? text[i] - '0' : 0);
    }
    return end;
  }

  /** Reads +02, +2, +0200, +02:00 or +00:53:28. */
  int readOffset(char[] text, int from, int to) {
    int at = Digits.runEnd(text, from + 1, to);
    int width = at - from - 1;
    int value = Digits.read(text, from + 1, at);
    if (hasNumericOffset || value < 0 || width == 3 || width > 4) {
      return -1;
    }
    int seconds = width == 4 ? value / 100 * 3600 + value % 100 * 60 : value * 3600;
    for (int unit = 60; unit > 0 && width <= 2 && at + 3 <= to && text[at] == ':'; unit /= 60) {
      value = Digits.read(text, at + 1, at + 3);
      if (value < 0 || value >= 60) {
        return -1;
      }
      seconds += value * unit;
      at += 3;
    }
    hasOffset = true;
    hasNumericOffset = true;
    // GMT+2 counts from GMT, while CEST+0200 says the same thing twice.
    zone = zone != null && ZoneOffset.UTC.equals(ZoneWords.usual(zone)) ? null : zone;
    offset = text[from] == '-' ? -seconds : seconds;
    return seconds <= MAX_OFFSET && value % 100 < 60 ? at : -1;
  }

  /** Takes the Z of ISO 8601. */
  boolean setUtc() {
    boolean agrees = offset == 0 && zone == null;
    hasOffset = true;
    return agrees;
  }

  /** Takes a zone's abbreviation in capitals, which may stand before or after an offset. */
  boolean setZone(String word) {
    boolean isFirst = zone == null || zone.equals(word);
    hasOffset = true;
    zone = word;
    return isFirst;
  }

  private boolean finishZone(String word) {
    if (!hasNumericOffset) {
      ZoneOffset usual = ZoneWords.usual(word);
      offset = usual == null ? 0 : usual.getTotalSeconds();
      return usual != null || !ZoneWords.places(word).isEmpty();
    }
    return ZoneWords.mayMean(word, offset);
  }

  /** Returns the abbreviation that alone gives the offset. The file may show another meaning. */
  public @Nullable String zoneWord() {
    return hasNumericOffset ? null : zone;
  }

  boolean setHalfDay(int hours) {
    boolean isFirst = halfDay == UNSET;
    halfDay = hours;
    return isFirst;
  }

  /** Applies AM or PM, and returns whether the time of day exists. */
  boolean finish() {
    if (zone != null && !finishZone(zone)) {
      return false;
    }
    if (halfDay != UNSET) {
      if (!isSet() || hour > 12) {
        return false;
      }
      hour = hour % 12 + halfDay;
    } else if (needsHalfDay) {
      return false;
    }
    return minute < 60 && second < 60 && (hour < 24 || (hour == 24 && minute + second + nano == 0));
  }

  /** Returns whether the cell has a time of day. */
  public boolean isSet() {
    return hour != UNSET;
  }

  /** Returns the seconds since midnight; 0 for a date alone. */
  public int secondOfDay() {
    return isSet() ? hour * 3600 + minute * 60 + second : 0;
  }

  /** Returns the fraction of the second. */
  public int nano() {
    return nano;
  }

  /** Returns whether the cell names its offset or zone. */
  public boolean hasOffset() {
    return hasOffset;
  }

  /** Returns the seconds that the cell's clock is ahead of UTC. */
  public int offset() {
    return offset;
  }

  /**
   * Returns the time of day as a stamp within some seconds of the day, if it is written in 24
   * hours.
   */
  public @Nullable Stamp stamp(long fromSecond, long toSecond, int decimals) {
    long billion = 1_000_000_000;
    return !isSet() || halfDay != UNSET
        ? null
        : new Stamp(
            true,
            secondOfDay() * billion + nano,
            Math.max(0, fromSecond) * billion,
            Math.min(86_400, toSecond) * billion - 1,
            decimals);
  }
}
