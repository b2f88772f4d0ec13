package io.infill.files.sheet;

import io.infill.engine.InfillException;
import io.infill.files.source.Row;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user's --time-pattern, which puts unusual times in ISO 8601 before they are read. */
final class TimePattern {
  private static final Pattern MONTH = Pattern.compile("[12]\\d{3}-(?:0[1-9]|1[0-2])");

  private final @Nullable DateTimeFormatter formatter;

  TimePattern(@Nullable String pattern) {
    formatter = pattern == null ? null : compile(pattern);
  }

  private static DateTimeFormatter compile(String pattern) {
    try {
      return new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern(pattern)
          .parseDefaulting(ChronoField.ERA, 1)
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);
    } catch (IllegalArgumentException e) {
      throw new InfillException(
          InfillException.Kind.INVALID, "--time-pattern is malformed: " + e.getMessage(), e);
    }
  }

  /** Returns the cell in ISO 8601, or as it is if it does not match. 2024-01 needs no pattern. */
  Row.Cell apply(Row.Cell cell) {
    return formatter != null
        ? parse(cell, formatter)
        : cell.end() - cell.start() == 7 ? asMonth(cell) : cell;
  }

  private static Row.Cell asMonth(Row.Cell cell) {
    return MONTH.matcher(cell.toString()).matches() ? Row.cellOf(cell + "-01") : cell;
  }

  private static Row.Cell parse(Row.Cell cell, DateTimeFormatter formatter) {
    try {
      TemporalAccessor time =
          formatter.parseBest(
              cell.toString(), ZonedDateTime::from, LocalDateTime::from, TimePattern::dateAlone);
      return Row.cellOf(time.toString());
    } catch (DateTimeException e) {
      return cell;
    }
  }

  // With "hh" but no "a" the time of day stays open; dropping it would be a misreading.
  private static LocalDate dateAlone(TemporalAccessor parsed) {
    for (ChronoField field : ChronoField.values()) {
      if (field.isTimeBased() && parsed.isSupported(field)) {
        throw new DateTimeException("The time of day is incomplete");
      }
    }
    boolean hasDay =
        Stream.of(ChronoField.DAY_OF_MONTH, ChronoField.DAY_OF_WEEK).anyMatch(parsed::isSupported);
    if (hasDay) {
      return LocalDate.from(parsed);
    }
    return parsed.isSupported(ChronoField.MONTH_OF_YEAR)
        ? YearMonth.from(parsed).atDay(1)
        : Year.from(parsed).atDay(1);
  }

  boolean isGiven() {
    return formatter != null;
  }
}
