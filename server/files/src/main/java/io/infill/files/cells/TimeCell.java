package io.infill.files.cells;

import io.infill.files.source.Row;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a date, a time of day or both, in ISO 8601 or a local spelling. Where the cell does not
 * show which part is the day, it keeps the parts, and the caller supplies the order.
 */
public final class TimeCell {
  /** The day of a date that does not exist. */
  public static final long NO_DAY = Long.MIN_VALUE;

  private static final int LONGEST = 100;
  private static final int CENTURY_PIVOT = 70;
  private static final Pattern ZONE = Pattern.compile("[A-Z]{3,5}");

  private final ClockText clock = new ClockText();
  private final int[] parts = new int[3];
  private final int[] widths = new int[3];
  private @Nullable DateWords words;
  private int partCount;
  private int namedMonthAt;
  private char separator;
  private boolean isSigned;
  // Most cells begin as the one before did, so the text before its time of day is kept.
  private final char[] dateText = new char[LONGEST];
  private int dateLength;
  private int cellStart;
  private boolean isSameDate;
  private long cachedDate = Long.MIN_VALUE;
  private long cachedDay;

  /** Reads a cell; false if it is neither a date nor a time of day. */
  public boolean scan(Row.Cell cell) {
    if (cell.isBlank() || cell.end() - cell.start() > LONGEST) {
      return false;
    }
    if (scan(cell.chars(), cell.start(), cell.end())) {
      return true;
    }
    String plain = Digits.plain(cell.toString());
    boolean isRead = !plain.equals(cell.toString()) && scan(plain.toCharArray(), 0, plain.length());
    // The date that this attempt saw before was the cell's own.
    isSameDate = false;
    return isRead;
  }

  private boolean scan(char[] text, int from, int to) {
    clock.clear();
    isSameDate = startsAsBefore(text, from, to);
    int at;
    if (isSameDate) {
      at = clock.read(text, from + dateLength, to);
      if (at == to) {
        return clock.finish();
      }
    } else {
      partCount = 0;
      namedMonthAt = -1;
      separator = 0;
      dateLength = 0;
      cellStart = from;
      isSigned = text[from] == '+' || text[from] == '-';
      at = isSigned ? from + 1 : from;
    }
    return scanRest(text, from, at, to);
  }

  private boolean startsAsBefore(char[] text, int from, int to) {
    int length = dateLength;
    if (length == 0 || from + length >= to || !Digits.is(text[from + length])) {
      return false;
    }
    int differences = 0;
    for (int i = 0; i < length; i++) {
      differences |= text[from + i] ^ dateText[i];
    }
    return differences == 0;
  }

  private boolean scanRest(char[] text, int from, int start, int to) {
    int at = start;
    while (at >= 0 && at < to) {
      char c = text[at];
      if (Digits.is(c)) {
        at = number(text, at, to);
      } else if (c == 'T' && at + 1 < to && Digits.is(text[at + 1])) {
        at++;
      } else if ((c == '+' || c == '-') && (clock.isSet() || clock.hasOffset())) {
        at = clock.readOffset(text, at, to);
      } else if (c == ' ' || c == '-' || c == '/' || c == '.' || c == ',' || c == '_') {
        separator = separator == 0 && partCount == 1 ? c : separator;
        at++;
      } else {
        at = Character.isLetter(c) ? word(text, at, to) : remark(text, at, to);
      }
    }
    if (at < 0 || !clock.finish() || (partCount != 3 && (partCount != 0 || !clock.isSet()))) {
      return false;
    }
    if (isSigned && (partCount == 0 || widths[0] < 4)) {
      return false;
    }
    parts[0] = text[from] == '-' ? -parts[0] : parts[0];
    return partCount == 0 || hasDateWidths();
  }

  private boolean hasDateWidths() {
    return widths[1] <= 2
        && (widths[0] >= 4 ? widths[2] <= 2 : widths[0] <= 2 && (widths[2] == 2 || widths[2] == 4));
  }

  /** Each of these three returns where reading goes on, or -1. */
  private int number(char[] text, int from, int to) {
    int end = Digits.runEnd(text, from, to);
    // Web servers write 10/Oct/2000:13:55:36.
    boolean isBeforeColon = end < to && text[end] == ':';
    if (partCount == 3 || (isBeforeColon && end - from <= 2)) {
      if (partCount == 3 && !isSameDate && !isSigned && clock.isClear() && hasDateWidths()) {
        dateLength = from - cellStart;
        System.arraycopy(text, cellStart, dateText, 0, dateLength);
      }
      return clock.read(text, from, to);
    }
    int value = Digits.read(text, from, end);
    if (partCount == 0 && end - from == 8 && end < to && !isSigned) {
      addPart(value / 10_000, 4);
      addPart(value / 100 % 100, 2);
      addPart(value % 100, 2);
    } else {
      addPart(value, end - from);
    }
    return value < 0 ? -1 : isBeforeColon && partCount == 3 ? end + 1 : end;
  }

  private int word(char[] text, int from, int to) {
    if (text[from] == 'Z' && from + 1 == to) {
      return clock.setUtc() ? to : -1;
    }
    int end = from;
    while (end < to && Character.isLetter(text[end])) {
      end++;
    }
    String name = new String(text, from, end - from);
    if (name.length() == 1 && end + 1 < to && text[end] == '.' && (text[end + 1] | 0x20) == 'm') {
      name += 'm';
      end += 2;
    } else if (name.length() == 1 && end == to && clock.isSet() && "aApP".contains(name)) {
      name += 'm';
    }
    if (words == null) {
      words = new DateWords();
    }
    DateWords.Word word = words.find(name);
    if (word == null) {
      // A zone that is not known passes if its offset stands beside it.
      return clock.isSet() && ZONE.matcher(name).matches() && clock.setZone(name) ? end : -1;
    }
    return apply(word, name) ? end : -1;
  }

  /** Skips the name of a zone after its offset: +02:00[Europe/Berlin], or (Central Time). */
  private int remark(char[] text, int from, int to) {
    boolean isBracketed =
        (text[from] == '[' && text[to - 1] == ']') || (text[from] == '(' && text[to - 1] == ')');
    return isBracketed && clock.hasOffset() ? to : -1;
  }

  private boolean apply(DateWords.Word word, String name) {
    return switch (word.kind()) {
      case FILLER -> true;
      case ZONE -> clock.setZone(name.toUpperCase(Locale.ROOT));
      case HALF_DAY -> clock.setHalfDay(word.value());
      case MONTH -> {
        if (namedMonthAt >= 0 || partCount >= 2) {
          yield false;
        }
        namedMonthAt = partCount;
        addPart(word.value(), 2);
        yield true;
      }
    };
  }

  private void addPart(int value, int width) {
    parts[partCount] = value;
    widths[partCount++] = width;
  }

  /** Returns whether the date is spelled as in the cell that was read before. */
  public boolean isSameDate() {
    return isSameDate;
  }

  /** Returns whether the cell has a date. */
  public boolean hasDate() {
    return partCount == 3;
  }

  /** Returns the time of day and the offset. */
  public ClockText clock() {
    return clock;
  }

  /** Returns the order of the date's parts, if the spelling shows it. */
  public @Nullable DateOrder shownOrder() {
    if (widths[0] >= 4) {
      return DateOrder.YMD;
    }
    return namedMonthAt < 0 ? null : namedMonthAt == 0 ? DateOrder.MDY : DateOrder.DMY;
  }

  /** Returns whether the year has only two digits. */
  public boolean hasShortYear() {
    return widths[0] < 4 && widths[2] < 4;
  }

  /** Returns the character after the first part of the date. */
  public char separator() {
    return separator;
  }

  /** Returns the first, second or third part of the date as written. */
  public int part(int index) {
    return parts[index];
  }

  /** Returns the days since 1970 under an order, or {@link #NO_DAY}. */
  public long epochDay(DateOrder order) {
    int yearAt = order == DateOrder.YMD ? 0 : 2;
    int dayAt = order == DateOrder.YMD ? 2 : order == DateOrder.DMY ? 0 : 1;
    int year = parts[yearAt];
    int month = parts[3 - yearAt - dayAt];
    int day = parts[dayAt];
    if (widths[dayAt] > 2 || widths[yearAt] < 2) {
      return NO_DAY;
    }
    if (widths[yearAt] == 2) {
      year = fullYear(year);
    }
    long date = year * 10_000L + month * 100L + day;
    if (date != cachedDate) {
      cachedDate = date;
      cachedDay = epochDay(year, month, day);
    }
    return cachedDay;
  }

  /** Returns the year from 1970 to 2069 that ends in two digits. */
  public static int fullYear(int digits) {
    return digits + (digits < CENTURY_PIVOT ? 2000 : 1900);
  }

  /** Returns the days since 1970, or {@link #NO_DAY}. */
  public static long epochDay(int year, int month, int day) {
    if (month < 1 || month > 12 || day < 1 || day > Month.of(month).length(Year.isLeap(year))) {
      return NO_DAY;
    }
    return LocalDate.of(year, month, day).toEpochDay();
  }
}
