package io.infill.fill.series;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.TimePrecision;
import io.infill.fill.Interpolation.Unit;
import io.infill.fill.Step;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;

/** The period of an interpolation, and the round time from which the calendar counts it. */
record Period(long count, Unit unit, ZoneId zone, TimePrecision precision) {
  Step step() {
    try {
      return switch (unit) {
        case NANOSECOND -> fixed(ChronoUnit.NANOS);
        case MICROSECOND -> fixed(ChronoUnit.MICROS);
        case MILLISECOND -> fixed(ChronoUnit.MILLIS);
        case SECOND -> fixed(ChronoUnit.SECONDS);
        case MINUTE -> fixed(ChronoUnit.MINUTES);
        case HOUR -> fixed(ChronoUnit.HOURS);
        case DAY -> Step.ofDays(count);
        case WEEK -> Step.ofDays(Math.multiplyExact(count, 7));
        case MONTH -> Step.ofMonths(count);
        case QUARTER -> Step.ofMonths(Math.multiplyExact(count, 3));
        case YEAR -> Step.ofMonths(Math.multiplyExact(count, 12));
      };
    } catch (ArithmeticException e) {
      throw invalid("The period " + count + " " + unit + " is too long");
    }
  }

  private Step fixed(ChronoUnit of) {
    Duration length = Duration.of(count, of);
    if (length.toNanosPart() % precision.nanosPerTick() != 0) {
      throw invalid(
          "The period %d %s is not a whole number of %s"
              .formatted(count, unit, precision.symbol()));
    }
    return Step.ofTicks(precision.ticks(length));
  }

  /** Returns the origin of the calendar's grid for a range that starts at a time. */
  long base(long start) {
    ZonedDateTime time = precision.instant(start).atZone(zone);
    LocalDate day = time.toLocalDate();
    Instant base =
        switch (unit) {
          case HOUR -> midnight(day);
          case DAY -> midnight(day.withDayOfMonth(1));
          case WEEK -> midnight(day.with(TemporalAdjusters.firstInMonth(DayOfWeek.MONDAY)));
          case MONTH, QUARTER -> midnight(day.withDayOfYear(1));
          case YEAR -> midnight(LocalDate.EPOCH);
          default -> time.truncatedTo(ChronoUnit.HOURS).toInstant();
        };
    return precision.ticks(base);
  }

  private Instant midnight(LocalDate day) {
    return day.atStartOfDay(zone).toInstant();
  }
}
