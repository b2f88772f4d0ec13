package io.infill.cli.files;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.Step;
import io.infill.fill.TimeGrid;
import io.infill.fill.Windows;
import io.infill.fill.text.Span;
import io.infill.fill.text.TimeText;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say at which times the fill command fills. */
final class StepOptions {
  private static final Pattern NOW =
      Pattern.compile("(?i)\\s*now(?:\\(\\))?\\s*(?:([-+])\\s*(\\S+)\\s*)?");

  private final Instant now = Instant.now();

  @Option(
      names = "--every",
      paramLabel = "STEP",
      required = true,
      description = "The step of the series, such as 30s, 1m, 1h or 1d.")
  private String every = "";

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "The first time; else the first round one from the first row on.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "The last time, such as 2024-01-31T12:00, now or now-1h; else the last row's.")
  private @Nullable String to;

  /** Checks the options, and returns the precision that both they and a file's times need. */
  TimePrecision precision(TimePrecision ofFile, ZoneId zone) {
    TimePrecision needed =
        Arrays.stream(TimePrecision.values())
            .filter(precision -> precision.compareTo(ofFile) >= 0)
            .filter(precision -> !every.contains("ns") || precision == TimePrecision.NANOSECONDS)
            .filter(precision -> !every.contains("us") || precision != TimePrecision.MILLISECONDS)
            .findFirst()
            .orElseThrow();
    Span step = Span.parse(every, needed);
    if (step.fixedTicks(needed) == 0) {
      throw invalid("--every must be longer than zero");
    }
    if (time(from, Long.MIN_VALUE, needed, zone) > time(to, Long.MAX_VALUE, needed, zone)) {
      throw invalid("--from lies after --to");
    }
    return needed;
  }

  /** The times of a grid in [from, to], as instants or as the starts of windows. */
  record Steps(TimeGrid grid, long from, long to, Windows windows) {}

  /**
   * Returns the steps for data from {@code first} to {@code last}. Windows must hold the first row
   * too, so they start with the step at or before it.
   */
  Steps steps(long first, long last, boolean forWindows, TimePrecision precision, ZoneId zone) {
    Span span = Span.parse(every, precision);
    Step step = new Step(span.months(), span.days(), span.ticks());
    long start = time(from, first, precision, zone);
    long origin = from != null ? start : roundOrigin(step, first, precision, zone);
    TimeGrid grid = TimeGrid.of(origin, step, zone, precision);
    start = forWindows ? grid.time(grid.floor(start)) : start;
    long end = time(to, last, precision, zone);
    if (start > end) {
      throw invalid(
          from != null ? "--from lies after the last row" : "--to lies before the first row");
    }
    Windows windows =
        Windows.of(start, grid.time(grid.floor(end) + 1), step).origin(origin).zone(zone);
    return new Steps(grid, start, end, windows);
  }

  /** Months count from January, weeks from Monday, and everything else from midnight. */
  private static long roundOrigin(Step step, long first, TimePrecision precision, ZoneId zone) {
    LocalDate day = LocalDate.ofInstant(precision.instant(first), zone);
    if (step.months() > 0) {
      day = day.withDayOfYear(1);
    } else if (step.days() > 0 && step.days() % 7 == 0) {
      day = day.with(DayOfWeek.MONDAY);
    }
    return precision.ticks(day.atStartOfDay(zone).toInstant());
  }

  private long time(@Nullable String text, long otherwise, TimePrecision precision, ZoneId zone) {
    if (text == null) {
      return otherwise;
    }
    Matcher relative = NOW.matcher(text);
    if (!relative.matches()) {
      return TimeText.parse(text, precision, zone);
    }
    long present = precision.ticks(now);
    return relative.group(1) == null
        ? present
        : Span.parse(relative.group(2), precision)
            .times(relative.group(1).equals("-") ? -1 : 1)
            .addTo(present, precision, zone);
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }
}
