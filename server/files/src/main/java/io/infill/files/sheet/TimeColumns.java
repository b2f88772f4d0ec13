package io.infill.files.sheet;

import io.infill.files.cells.TimeUnit;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/**
 * The columns that together give a row's time.
 *
 * @param date one column, or year, month and day as far as they are given
 * @param clock none, one column, or hour, minute and second as far as they are given
 * @param halfDay a column of AM and PM, or -1
 */
record TimeColumns(Part date, Part clock, int halfDay) {
  /** Columns that hold a whole date or time of day, or else one of its numbers each. */
  record Part(List<Integer> columns, boolean isSplit) {
    static final Part NONE = new Part(List.of(), false);

    static Part whole(int column) {
      return new Part(List.of(column), false);
    }

    private String join(IntFunction<String> cells, String mark, String missing) {
      StringBuilder text = new StringBuilder(cells.apply(columns.get(0)));
      for (int i = 1; isSplit && i < 3; i++) {
        text.append(mark).append(i < columns.size() ? cells.apply(columns.get(i)) : missing);
      }
      return text.toString();
    }
  }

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
    if (halfDay >= 0) {
      all.add(halfDay);
    }
    return all;
  }

  /** Returns whether the first column is the time as it stands. */
  boolean isOneCell() {
    return !date.isSplit && clock.columns.isEmpty() && halfDay < 0;
  }

  /** Returns a row's time as one text. */
  String join(IntFunction<String> cells) {
    String text = date.join(cells, "-", "1");
    if (!clock.columns.isEmpty()) {
      text = withClock(text, clock.join(cells, ":", "0"));
    }
    return halfDay < 0 || AFTERNOON.matcher(text).find() ? text : text + " " + cells.apply(halfDay);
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
