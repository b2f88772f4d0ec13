package io.infill.files.sheet;

import io.infill.files.cells.ZoneWords;
import io.infill.files.sheet.FirstLines.Kind;
import io.infill.files.sheet.TimeColumns.Form;
import io.infill.files.sheet.TimeColumns.Part;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns that complete a date: the time of day, AM and PM, milliseconds and the zone.
 */
final class ClockSearch {
  // So many different numbers are not all times of day by chance.
  private static final int CONVINCING = 5;
  private static final Pattern DECIMAL =
      Pattern.compile("(?:[01]?\\d|2[0-3])(?:[.,]\\d{1,20})?|24(?:[.,]0{1,20})?");
  private static final Pattern DOTTED_CLOCK = Pattern.compile("\\d\\d?[.,][0-5]\\d");
  private static final Pattern LOCAL_NUMBER =
      Pattern.compile("[2-7]\\d{4}(?:[.,]\\d+)?|(?:19|20)\\d{10}(?:\\d\\d)?");
  private static final Pattern QUARTER = Pattern.compile(".*[.,](?:00|25|50)");
  private static final Pattern OF_ZONE =
      Pattern.compile(
          "tz(?: ?(?:cd|code|name|id|offset))?|time ?zone(?: \\w+)?|(?:utc|gmt) ?offset|offset (?:from )?utc|zeitzone|fuseau(?: horaire)?");

  private final Glance glance;
  private @Nullable String doubt;

  ClockSearch(Glance glance) {
    this.glance = glance;
  }

  /** Returns why the last date that was completed would lose rows, if so. */
  @Nullable String doubt() {
    return doubt;
  }

  /** A date takes its time of day from a column that is named so or comes next. */
  TimeColumns after(Part date) {
    TimeColumns days = TimeColumns.of(date, Part.NONE);
    int last = date.columns().get(date.columns().size() - 1);
    boolean daysRepeat = glance.repeats(days);
    // Beside dates that do not repeat, a number titled Time is more likely a duration.
    boolean needsClock =
        daysRepeat || date.form() != Form.WHOLE || glance.all(last, TimeColumns::isSerial);
    for (int column :
        glance
            .columns(i -> !date.columns().contains(i) && glance.title(i).type() == null)
            .toArray()) {
      boolean isClock = glance.kind(column) == Kind.CLOCK;
      boolean isHourMinute = glance.isTitled(column, DatePart.HOUR_MINUTE);
      boolean isNamed =
          glance.title(column).timeRank() == 3
              || glance.isTitled(column, DatePart.HOUR)
              || isHourMinute
              || (date.form() == Form.ORDINAL
                  && column == last + 1
                  && glance.title(column).offset().isPresent());
      if (!isNamed && column == last + 1 && isPackedClock(column, date, daysRepeat)) {
        doubt = null;
        return TimeColumns.of(date, read(column, date, true));
      } else if (isClock
          ? isNamed || Math.abs(column - last) == 1
          : isHourMinute || (isNamed && needsClock)) {
        TimeColumns time = TimeColumns.of(date, read(column, date, false));
        if (isClock || glance.isReadable(time)) {
          doubt = null;
          return time;
        } else if (daysRepeat) {
          doubt =
              ("rows share a date, but %s cannot be read as their time of day; give --time-column"
                      + " for each column of the time, and --time-pattern if it is unusual")
                  .formatted(glance.name(column));
        }
      }
    }
    return days;
  }

  /** Without a clear title, numbers such as 1405 must run as a clock does, or be padded as one. */
  private boolean isPackedClock(int column, Part date, boolean daysRepeat) {
    Title title = glance.title(column);
    if (!(title.name().isEmpty() || title.timeRank() > 0) || !glance.kind(column).isNumber()) {
      return false;
    }
    Part clock = read(column, date, true);
    TimeColumns time = TimeColumns.of(date, clock);
    return (clock.form() == Form.HOUR_MINUTE || clock.form() == Form.HOUR_MINUTE_SECOND)
        && glance.isReadable(time)
        && (daysRepeat
            ? glance.runsOneWay(date, column)
            : glance.all(column, cell -> cell.matches("\\d{4}|\\d{6}"))
                && glance.cells(column).stream().anyMatch(cell -> cell.startsWith("0")));
  }

  /** Returns how a column gives the time of day. Numbers need a title, the user's word or proof. */
  Part read(int column, Part date, boolean isChosen) {
    List<String> cells = glance.cells(column);
    boolean isHour = glance.isTitled(column, DatePart.HOUR);
    boolean isSure =
        isChosen
            || isHour
            || date.form() == Form.ORDINAL
            || cells.stream().distinct().count() >= CONVINCING;
    // Five digits alone may as well count the seconds of the day.
    if (glance.most(column, cell -> TimeColumns.ofHourMinuteSecond(cell) != null)
        && cells.stream()
            .anyMatch(
                cell ->
                    cell.matches(
                        date.form() == Form.SHORT
                            ? "\\d{5,6}(?:[.,]\\d+)?"
                            : "\\d{6}(?:[.,]\\d+)?"))) {
      return Part.of(column, Form.HOUR_MINUTE_SECOND);
    }
    long pastHours =
        cells.stream()
            .filter(cell -> TimeColumns.whole(cell) > 24 || cell.matches("0\\d{2,3}"))
            .count();
    if (glance.most(column, cell -> TimeColumns.ofHourMinute(cell) != null)
        && (glance.isTitled(column, DatePart.HOUR_MINUTE)
            || (isSure && (5 * pastHours > cells.size() || cells.contains("100"))))) {
      return Part.of(column, Form.HOUR_MINUTE);
    }
    if (glance.all(column, cell -> TimeColumns.whole(cell) >= 0)
        && glance.most(column, cell -> TimeColumns.whole(cell) <= 24)
        && isSure) {
      Part parts = glance.split(column, 1, date.columns(), DatePart.MINUTE, DatePart.SECOND);
      return isChosen || parts.columns().size() == 1 ? Part.of(column, Form.HOURS) : parts;
    }
    // 9.30 is half past nine, but 9.5 and a column of 9.25 and 9.50 count hours.
    boolean isDotted =
        glance.all(column, DOTTED_CLOCK.asMatchPredicate())
            && !(glance.all(column, QUARTER.asMatchPredicate())
                && (isHour || date.form() == Form.ORDINAL));
    boolean isFractionOfDay =
        glance.all(date.columns().get(0), TimeColumns::isSerial)
            && glance.all(column, cell -> cell.startsWith("0"));
    return isSure
            && !isDotted
            && !isFractionOfDay
            && glance.most(column, DECIMAL.asMatchPredicate())
        ? Part.of(column, Form.HOURS)
        : Part.of(column, Form.WHOLE);
  }

  TimeColumns withHalfDay(TimeColumns time) {
    return glance
        .columns(
            column ->
                glance.all(column, cell -> cell.length() <= 4 && cell.matches("(?i)[ap]\\.?m\\.?")))
        .mapToObj(time::withHalfDay)
        .filter(glance::isReadable)
        .findFirst()
        .orElse(time);
  }

  /** A column "ms" may be a duration, so it must also tell rows of one second apart. */
  TimeColumns withMillis(TimeColumns time) {
    int column = Collections.max(time.all()) + 1;
    boolean isMillis =
        glance.counts(column, 0, 999)
            && glance.isTitled(column, DatePart.MILLI)
            && (glance.repeats(time) || glance.title(column).words().equals("millitm"));
    return isMillis && glance.isReadable(time.withMillis(column)) ? time.withMillis(column) : time;
  }

  /** Only local times take a zone, and only a title such as tz makes a number an offset. */
  TimeColumns withZone(TimeColumns time) {
    if (time.all().stream().anyMatch(column -> glance.title(column).offset().isPresent())
        || !isLocal(time)) {
      return time;
    }
    return glance
        .columns(
            column ->
                !time.all().contains(column)
                    && glance.title(column).isPlain()
                    && holdsZones(column))
        .mapToObj(time::withZone)
        .findFirst()
        .orElse(time);
  }

  private boolean isLocal(TimeColumns time) {
    return glance.mostly(time, cell -> !cell.clock().hasOffset())
        || (time.isOneCell() && glance.all(time.first(), LOCAL_NUMBER.asMatchPredicate()));
  }

  private boolean holdsZones(int column) {
    boolean isTitled = OF_ZONE.matcher(glance.title(column).words()).matches();
    if (!isTitled
        && glance.kind(column) != Kind.WORD
        && !glance.title(column).words().matches("zone|offset")) {
      return false;
    }
    Predicate<String> isZone =
        cell ->
            (ZoneWords.find(cell).isPresent() || !ZoneWords.places(cell).isEmpty())
                && (isTitled
                    || cell.matches(
                        "(?!WE|EAT)[A-Z]{3,4}|(?:UTC|GMT)[-+].*|[-+]\\d\\d:\\d\\d|\\w+/.*"));
    return isTitled ? glance.cells(column).stream().anyMatch(isZone) : glance.all(column, isZone);
  }
}
