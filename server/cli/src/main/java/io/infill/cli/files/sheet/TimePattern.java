package io.infill.cli.files.sheet;

import io.infill.cli.files.text.Row;
import io.infill.engine.InfillException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The user's --time-pattern, which puts unusual times in ISO 8601 before they are read. */
final class TimePattern {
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

  /** Returns the cell in ISO 8601, or as it is if there is no pattern or it does not match. */
  Row.Cell apply(Row.Cell cell) {
    if (formatter == null) {
      return cell;
    }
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
    return LocalDate.from(parsed);
  }
}
