package io.infill.cli.chart;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MILLIS;
import static java.time.temporal.ChronoUnit.MINUTES;
import static java.time.temporal.ChronoUnit.MONTHS;
import static java.time.temporal.ChronoUnit.SECONDS;
import static java.time.temporal.ChronoUnit.YEARS;

import io.infill.cli.chart.Scale.Tick;
import io.infill.engine.TimePrecision;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A stretch of time with labels on round clock and calendar times. */
record TimeAxis(long from, long to, TimePrecision precision, ZoneId zone) {
  private record Steps(
      ChronoUnit unit, ChronoUnit countedFrom, String pattern, List<Integer> sizes) {}

  private static final List<Steps> LADDER =
      List.of(
          new Steps(MILLIS, SECONDS, "mm:ss.SSS", List.of(1, 2, 5, 10, 20, 50, 100, 200, 500)),
          new Steps(SECONDS, MINUTES, "HH:mm:ss", List.of(1, 2, 5, 10, 15, 30)),
          new Steps(MINUTES, HOURS, "HH:mm", List.of(1, 2, 5, 10, 15, 30)),
          new Steps(HOURS, DAYS, "HH:mm", List.of(1, 2, 3, 6, 12)),
          new Steps(DAYS, MONTHS, "d MMM", List.of(1, 2, 4, 7, 14)),
          new Steps(MONTHS, YEARS, "MMM uuuu", List.of(1, 2, 3, 6)),
          new Steps(YEARS, YEARS, "uuuu", List.of(1, 2, 5, 10, 20, 50, 100)));

  /** Returns where a time lies, from 0 to 1. */
  double place(long time) {
    return from == to ? 0.5 : Scale.distance(from, time) / Scale.distance(from, to);
  }

  /** Returns at most so many ticks, and none for thousands of years. */
  List<Tick> ticks(int most) {
    double seconds = Scale.distance(from, to) / (double) precision.ticksPerSecond();
    for (Steps steps : LADDER) {
      double unit = steps.unit().getDuration().toMillis() / 1e3;
      for (int size : steps.sizes()) {
        if (seconds / (unit * size) < most) {
          return ticks(steps, size);
        }
      }
    }
    return List.of();
  }

  private List<Tick> ticks(Steps steps, int size) {
    Instant start = precision.instant(from);
    Instant end = precision.instant(to);
    List<Tick> ticks = new ArrayList<>();
    LocalDateTime clock = floor(LocalDateTime.ofInstant(start, zone), steps.countedFrom());
    for (; !clock.atZone(zone).toInstant().isAfter(end); clock = clock.plus(size, steps.unit())) {
      Instant instant = clock.atZone(zone).toInstant();
      // A clock change skips some times altogether.
      if (!instant.isBefore(start) && !zone.getRules().getValidOffsets(clock).isEmpty()) {
        boolean isMidnight = steps.unit() == HOURS && clock.getHour() == 0;
        String pattern = isMidnight ? "d MMM" : steps.pattern();
        String label = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(clock);
        ticks.add(new Tick(place(precision.ticks(instant)), label));
      }
    }
    return ticks;
  }

  private static LocalDateTime floor(LocalDateTime clock, ChronoUnit unit) {
    return switch (unit) {
      case YEARS -> clock.truncatedTo(DAYS).withDayOfYear(1);
      case MONTHS -> clock.truncatedTo(DAYS).withDayOfMonth(1);
      default -> clock.truncatedTo(unit);
    };
  }
}
