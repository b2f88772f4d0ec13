package io.infill.fill;

import static io.infill.fill.Results.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Series;
import io.infill.engine.TimePrecision;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Grids and windows that follow a calendar, or run to the ends of time. */
class CalendarTest extends Fixture {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final long HOUR = 3_600_000;

  @Test
  void monthsAreCountedFromTheStart() {
    Series series =
        write("s", times(at("2024-02-29T12:00+01:00"), at("2024-03-30T12:00+01:00")), 1, 5);
    Windows months =
        Windows.of(at("2024-01-31T00:00+01:00"), at("2024-05-01T00:00+02:00"), Step.ofMonths(1));
    assertThat(
            rows(
                Query.select(Select.of(Aggregate.SUM, series))
                    .windows(months.zone(BERLIN))
                    .fill(Fill.previous())))
        .containsExactly(
            row(at("2024-01-31T00:00+01:00"), null),
            row(at("2024-02-29T00:00+01:00"), 6.0),
            row(at("2024-03-31T00:00+01:00"), 6.0),
            row(at("2024-04-30T00:00+02:00"), 6.0));
  }

  @Test
  void windowsWithAnOriginKeepTheirLabelsAndAreCutAtBothEnds() {
    Query counts = Query.select(Select.of(Aggregate.COUNT, ramp("s", -11, -8, -2, 21, 26)));
    assertThat(rows(counts.windows(Windows.of(-5, 25, 10).origin(100))))
        .containsExactly(row(-10L, 1L), row(0L, 0L), row(10L, 0L), row(20L, 1L));
    assertThat(
            rows(
                counts.windows(
                    Windows.of(Long.MIN_VALUE, Long.MAX_VALUE, 10).origin(0).skipEmpty())))
        .containsExactly(row(-20L, 1L), row(-10L, 2L), row(20L, 2L));
    Windows allMonths = Windows.of(Long.MIN_VALUE, Long.MAX_VALUE, Step.ofMonths(1)).origin(0);
    assertThat(rows(counts.windows(allMonths.skipEmpty()).descending()))
        .containsExactly(row(0L, 2L), row(at("1969-12-01T00:00Z"), 3L));
  }

  @Test
  void pointsBetweenTheCutEndAndTheNextWindowFillNothing() {
    Query sums =
        Query.select(Select.of(Aggregate.SUM, ramp("s", 13, 22)))
            .windows(Windows.of(0, 12, 10).step(Step.ofTicks(5)))
            .fill(Fill.next(Fill.UNBOUNDED));
    List<List<Object>> expected = List.of(row(0L, 22.0), row(5L, 22.0), row(10L, 22.0));
    for (int limit = 1; limit <= expected.size(); limit++) {
      assertThat(rows(sums.limit(limit))).isEqualTo(expected.subList(0, limit));
    }
  }

  @Test
  void everyMixOfWidthAndStepAgreesWithPlainCalendarArithmetic() {
    Random random = new Random(1);
    long start = at("2024-01-30T02:30+01:00");
    long end = start + 100 * 24 * HOUR;
    long[] times =
        random
            .longs(60, start / HOUR, end / HOUR)
            .map(hour -> hour * HOUR + HOUR / 2)
            .sorted()
            .distinct()
            .toArray();
    Query counts = Query.select(Select.of(Aggregate.COUNT, ramp("s", times)));
    List<Step> lengths =
        List.of(Step.ofTicks(5 * HOUR), Step.ofDays(1), Step.ofDays(7), Step.ofMonths(1));
    for (Step width : lengths) {
      for (Step step : lengths) {
        List<List<Object>> expected = new ArrayList<>();
        ZonedDateTime origin = Instant.ofEpochMilli(start).atZone(BERLIN);
        for (int i = 0; millis(plus(origin, step, i)) < end; i++) {
          long from = millis(plus(origin, step, i));
          long to = millis(endOf(origin, step, i, width));
          expected.add(
              row(
                  from,
                  Arrays.stream(times)
                      .filter(time -> time >= from && time < Math.min(to, end))
                      .count()));
        }
        Query query = counts.windows(Windows.of(start, end, width).step(step).zone(BERLIN));
        assertThat(rows(query)).as("%s by %s", width, step).isEqualTo(expected);
        Collections.reverse(expected);
        assertThat(rows(query.descending())).as("%s by %s", width, step).isEqualTo(expected);
      }
    }
  }

  private static ZonedDateTime endOf(ZonedDateTime origin, Step step, int index, Step width) {
    if (step.ticks() != 0 || width.ticks() != 0) {
      return plus(plus(origin, step, index), width, 1);
    }
    LocalDateTime local = origin.toLocalDateTime();
    LocalDateTime end =
        step.months() != 0
            ? local.plusMonths(index + width.months())
            : local.plusDays(step.days() * index).plusMonths(width.months());
    return end.plusDays(width.days()).atZone(BERLIN);
  }

  private static ZonedDateTime plus(ZonedDateTime time, Step step, int count) {
    return time.plusMonths(step.months() * count)
        .plusDays(step.days() * count)
        .plusNanos(step.ticks() * count * 1_000_000);
  }

  private static long millis(ZonedDateTime time) {
    return time.toInstant().toEpochMilli();
  }

  @Test
  void fixedGridsAreExactOverTheWholeLongRange() {
    long[] edges = {
      Long.MIN_VALUE, Long.MIN_VALUE + 1, -7, 0, 5, Long.MAX_VALUE - 1, Long.MAX_VALUE
    };
    for (long origin : edges) {
      for (long step : new long[] {1, 2, 1000, Long.MAX_VALUE}) {
        TimeGrid grid = TimeGrid.of(origin, step);
        for (long time : edges) {
          BigInteger past = ModelFill.span(origin, time).mod(BigInteger.valueOf(step));
          BigInteger floor = BigInteger.valueOf(time).subtract(past);
          assertThat(grid.time(grid.floor(time)))
              .isEqualTo(floor.max(BigInteger.valueOf(Long.MIN_VALUE)).longValueExact());
          assertThat(grid.ceiling(time) - grid.floor(time)).isEqualTo(past.signum());
        }
      }
    }
  }

  @Test
  void calendarGridsFindTheirIndexesAtAnyTime() {
    Random random = new Random(2);
    for (TimePrecision precision : TimePrecision.values()) {
      for (Step step :
          List.of(
              Step.ofDays(1), Step.ofMonths(3), new Step(1, 2, 3), Step.ofMonths(Long.MAX_VALUE))) {
        TimeGrid grid = TimeGrid.of(12_345, step, BERLIN, precision);
        for (long time : random.longs(100).toArray()) {
          assertThat(grid.time(grid.floor(time))).isLessThanOrEqualTo(time);
          assertThat(grid.time(grid.floor(time) + 1)).isGreaterThan(time);
        }
      }
    }
  }
}
