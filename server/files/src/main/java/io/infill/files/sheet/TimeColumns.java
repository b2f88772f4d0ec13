package io.infill.files.sheet;

import io.infill.files.cells.TimeCell;
import io.infill.files.cells.TimeUnit;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that together give a row's time.
 *
 * @param halfDay a column of AM and PM, or -1
 * @param millis a column of milliseconds, or -1
 * @param zone a column of zones, or -1
 */
record TimeColumns(Part date, Part clock, int halfDay, int millis, int zone) {
  /** How columns give a date or a time of day. */
  enum Form {
    /** One column has it all. */
    WHOLE,
    /** Year, month and day, or hour, minute and second, as far as they are given. */
    SPLIT,
    /** A year and a day of the year, which may have a fraction. */
    ORDINAL,
    /** Six digits whose order the file or the user must show, such as 230816. */
    SHORT,
    /** One number, such as 13005 for five seconds after half past one. */
    HOUR_MINUTE_SECOND,
    /** One number, such as 130 for half past one. */
    HOUR_MINUTE,
    /** One number, such as 1.5. */
    HOURS
  }

  /** The columns of a date or of a time of day. */
  record Part(List<Integer> columns, Form form) {
    static final Part NONE = new Part(List.of(), Form.WHOLE);

    static Part of(int column, Form form) {
      return new Part(List.of(column), form);
    }

    private String number(IntFunction<String> cells, int index, String missing) {
      String cell = index < columns.size() ? cells.apply(columns.get(index)) : missing;
      return whole(cell) < 0 ? cell : Integer.toString(whole(cell));
    }
  }

  static final Pattern DAY_OF_YEAR = Pattern.compile("(\\d{1,3})(?:[.,](\\d{1,20}))?");

  private static final Pattern PACKED_CLOCK = Pattern.compile("(\\d{1,6})([.,]\\d{1,9})?");
  private static final Pattern SHORT_DATE = Pattern.compile("\\d{5,6}");
  private static final Pattern HOURS = Pattern.compile("\\d\\d?(?:[.,]\\d{1,20})?");

  // Spreadsheets give a date the time of midnight, and a time of day their day zero.
  private static final Pattern MIDNIGHT =
      Pattern.compile("(?i)[ T](?:0?0:00(?::00(?:\\.0+)?)?|12:00(?::00)? ?AM)$");
  private static final Pattern DAY_ZERO =
      Pattern.compile("^(?:1899[-/]12[-/]3[01]|12/3[01]/1899|3[01][-./]12[-./]1899)[ T]");
  private static final Pattern SERIAL = Pattern.compile("[2-7]\\d{4}");
  private static final Pattern FRACTION =
      Pattern.compile("0|0[.,]\\d{1,20}|\\d[.,]\\d{1,20}E-0?\\d");
  private static final Pattern AFTERNOON = Pattern.compile("[ T](?:1[3-9]|2\\d):");
  private static final long DAY_MILLIS = 86_400_000;

  static TimeColumns of(Part date, Part clock) {
    return new TimeColumns(date, clock, -1, -1, -1);
  }

  TimeColumns withHalfDay(int column) {
    return new TimeColumns(date, clock, column, millis, zone);
  }

  TimeColumns withMillis(int column) {
    return new TimeColumns(date, clock, halfDay, column, zone);
  }

  TimeColumns withZone(int column) {
    return new TimeColumns(date, clock, halfDay, millis, column);
  }

  /** Returns a small whole number, which a data frame may have written as 7.0; else -1. */
  static int whole(String cell) {
    int value = 0;
    int at = 0;
    for (; at < cell.length() && at < 6 && cell.charAt(at) >= '0' && cell.charAt(at) <= '9'; at++) {
      value = 10 * value + cell.charAt(at) - '0';
    }
    boolean isWhole =
        at == cell.length()
            || (at + 1 < cell.length()
                && ".,".indexOf(cell.charAt(at)) >= 0
                && cell.chars().skip(at + 1L).allMatch(c -> c == '0'));
    return at > 0 && isWhole ? value : -1;
  }

  static @Nullable String ofHourMinute(String cell) {
    int number = whole(cell);
    return number < 0 || number > 2400 || number % 100 > 59
        ? null
        : spell(number / 100 * 3600L + number % 100 * 60L);
  }

  /** Returns a time of day with the leading zeros that a number has lost, or null if it is none. */
  static @Nullable String ofHourMinuteSecond(String cell) {
    Matcher parts = PACKED_CLOCK.matcher(cell);
    int number = parts.matches() ? Integer.parseInt(parts.group(1)) : -1;
    return number < 0 || number > 240_000 || number / 100 % 100 > 59 || number % 100 > 59
        ? null
        : "0".repeat(6 - parts.group(1).length()) + cell;
  }

  static boolean isShortDate(String cell) {
    return SHORT_DATE.matcher(cell).matches();
  }

  static boolean isAtMidnight(String cell) {
    return MIDNIGHT.matcher(cell).find();
  }

  static boolean isOnDayZero(String cell) {
    return cell.contains("1899") && DAY_ZERO.matcher(cell).find();
  }

  static boolean isSerial(String cell) {
    return cell.length() == 5 && SERIAL.matcher(cell).matches();
  }

  int first() {
    return date.columns.get(0);
  }

  List<Integer> all() {
    List<Integer> all = new ArrayList<>(date.columns);
    all.addAll(clock.columns);
    IntStream.of(halfDay, millis, zone).filter(column -> column >= 0).forEach(all::add);
    return all;
  }

  /** Returns whether the first column is the time as it stands. */
  boolean isOneCell() {
    return date.form == Form.WHOLE && clock.columns.isEmpty() && halfDay < 0 && millis < 0;
  }

  /** Returns a row's time as one text. */
  String join(IntFunction<String> cells) {
    String text = date(cells);
    if (!clock.columns.isEmpty()) {
      text = withClock(text, clock(cells));
    }
    if (millis >= 0) {
      int count = whole(cells.apply(millis));
      text += "." + (count < 0 || count > 999 ? "?" : Integer.toString(1000 + count).substring(1));
    }
    return halfDay < 0 || AFTERNOON.matcher(text).find() ? text : text + " " + cells.apply(halfDay);
  }

  private String date(IntFunction<String> cells) {
    String first = cells.apply(date.columns.get(0));
    if (date.form == Form.WHOLE) {
      return first.indexOf('.') == 8 && first.matches("\\d{8}\\.0+")
          ? first.substring(0, 8)
          : first;
    } else if (date.form == Form.SHORT) {
      return isShortDate(first)
          ? new StringBuilder(first.length() == 5 ? "0" + first : first)
              .insert(4, '-')
              .insert(2, '-')
              .toString()
          : first + "?";
    }
    int year =
        first.length() == 2 && whole(first) >= 0 ? TimeCell.fullYear(whole(first)) : whole(first);
    if (date.form == Form.SPLIT) {
      return (year < 1000 ? first : year)
          + "-"
          + date.number(cells, 1, "1")
          + "-"
          + date.number(cells, 2, "1");
    }
    String cell = cells.apply(date.columns.get(1));
    Matcher parts = DAY_OF_YEAR.matcher(cell);
    int day = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    if (year < 1000 || day < 1 || day > Year.of(year).length()) {
      return "day " + cell + " of " + first;
    }
    String text = LocalDate.ofYearDay(year, day).toString();
    return parts.group(2) == null || !clock.columns.isEmpty()
        ? text
        : text + " " + ofDecimal("0." + parts.group(2), 86_400);
  }

  private String clock(IntFunction<String> cells) {
    String first = cells.apply(clock.columns.get(0));
    return switch (clock.form) {
      case HOUR_MINUTE -> Objects.requireNonNullElse(ofHourMinute(first), first + "?");
      case HOUR_MINUTE_SECOND -> Objects.requireNonNullElse(ofHourMinuteSecond(first), first + "?");
      case HOURS -> HOURS.matcher(first).matches() ? ofDecimal(first, 3600) : first + "?";
      case SPLIT ->
          clock.number(cells, 0, "")
              + ":"
              + clock.number(cells, 1, "0")
              + ":"
              + clock.number(cells, 2, "0");
      case WHOLE, ORDINAL, SHORT -> first;
    };
  }

  /**
   * Ten past is written as 0.17 or 0.1667, so a minute that rounds to the digits is that minute.
   */
  private static String ofDecimal(String text, int unitSeconds) {
    BigDecimal count = new BigDecimal(text.replace(',', '.'));
    double seconds = count.doubleValue() * unitSeconds;
    double slack = Math.min(30, count.ulp().doubleValue() * unitSeconds);
    long minute = Math.round(seconds / 60) * 60;
    long second = Math.abs(seconds - (double) minute) <= slack ? minute : Math.round(seconds);
    return spell(second);
  }

  private static String spell(long second) {
    return second / 3600
        + ":"
        + second / 600 % 6
        + second / 60 % 10
        + ":"
        + second / 10 % 6
        + second % 10;
  }

  private static String withClock(String day, String time) {
    if (isSerial(day)) {
      long milli = TimeUnit.localMilli(new BigDecimal(day));
      String clock = FRACTION.matcher(time).matches() ? ofFraction(time) : time;
      return withClock(LocalDate.ofEpochDay(milli / DAY_MILLIS).toString(), clock);
    }
    return (day.indexOf(':') < 0 ? day : MIDNIGHT.matcher(day).replaceFirst(""))
        + " "
        + (isOnDayZero(time) ? DAY_ZERO.matcher(time).replaceFirst("") : time);
  }

  private static String ofFraction(String text) {
    BigDecimal fraction = new BigDecimal(text.replace(',', '.'));
    long milli = TimeUnit.localMilli(fraction) - TimeUnit.localMilli(BigDecimal.ZERO);
    return milli == DAY_MILLIS
        ? "24:00"
        : milli > DAY_MILLIS ? text : LocalTime.ofNanoOfDay(milli * 1_000_000).toString();
  }
}
