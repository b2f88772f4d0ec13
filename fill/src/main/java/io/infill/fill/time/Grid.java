package io.infill.fill.time;

import io.infill.engine.TimePrecision;
import io.infill.fill.Fill;
import io.infill.fill.Step;
import io.infill.fill.math.Numbers;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/** The arithmetic of a {@link io.infill.fill.TimeGrid}, which never overflows. */
public final class Grid {
  private static final double SECONDS_PER_DAY = 86_400;
  private static final double DAYS_PER_MONTH = 30.436875;

  private final Step step;
  private final ZoneId zone;
  private final TimePrecision precision;

  /** Null if the step is fixed; then time = phase + index * ticks. */
  private final @Nullable ZonedDateTime origin;

  private final LocalDateTime originOnTheClock;
  private final long phase;
  private final long firstIndex;
  private final long lastIndex;
  private final Instant earliest;
  private final Instant latest;

  public Grid(long origin, Step step, ZoneId zone, TimePrecision precision) {
    this.step = Steps.requirePositive(step, "step");
    this.zone = zone;
    this.precision = precision;
    this.origin = Steps.isFixed(step) ? null : precision.instant(origin).atZone(zone);
    originOnTheClock = this.origin == null ? LocalDateTime.MIN : Steps.onTheClock(this.origin);
    phase = Steps.isFixed(step) ? Math.floorMod(origin, step.ticks()) : origin;
    earliest = precision.instant(Long.MIN_VALUE);
    latest = precision.instant(Long.MAX_VALUE);
    firstIndex = ceiling(Long.MIN_VALUE);
    lastIndex = floor(Long.MAX_VALUE);
  }

  /** Returns the time at an index, or the end of the long range if it lies beyond. */
  public long time(long index) {
    if (index < firstIndex || index > lastIndex) {
      return index < firstIndex ? Long.MIN_VALUE : Long.MAX_VALUE;
    }
    return origin == null ? phase + index * step.ticks() : ticks(instant(origin, index));
  }

  /** Returns the index of the last grid time at or before a time. */
  public long floor(long time) {
    if (origin == null) {
      long index = Math.floorDiv(time, step.ticks());
      return time - index * step.ticks() < phase ? index - 1 : index;
    }
    Instant target = precision.instant(time);
    double days = (double) step.months() * DAYS_PER_MONTH + (double) step.days();
    double length =
        days * SECONDS_PER_DAY * (double) precision.ticksPerSecond() + (double) step.ticks();
    long index = (long) (((double) time - (double) phase) / length);
    while (instant(origin, index).isAfter(target)) {
      index--;
    }
    while (!instant(origin, index + 1).isAfter(target)) {
      index++;
    }
    return index;
  }

  /** Returns the index of the first grid time at or after a time. */
  public long ceiling(long time) {
    if (time != Long.MIN_VALUE) {
      return floor(time - 1) + 1;
    }
    long index = floor(time);
    boolean onGrid =
        origin == null
            ? Math.floorMod(time, step.ticks()) == phase
            : instant(origin, index).equals(earliest);
    return onGrid ? index : index + 1;
  }

  /** Returns the indexes of the grid times in [from, to]. */
  public IndexSpan span(long from, long to) {
    return new IndexSpan(ceiling(from), floor(to));
  }

  /** Returns the time a width after that of an index, or the last time there is. */
  public long timePlus(long index, Step width) {
    if (Steps.isFixed(width)) {
      return index >= firstIndex
          ? Numbers.later(time(index), width.ticks())
          : fromBeforeTheFirstTime(index, width.ticks());
    }
    // Counting from the origin keeps a day of the month or an hour that this index had to give up.
    boolean together =
        width.equals(step) || (step.ticks() == 0 && (step.days() == 0 || width.months() == 0));
    if (origin != null && together) {
      return ticks(plus(origin, index, width));
    }
    return ticks(plus(precision.instant(time(index)).atZone(zone), 0, width));
  }

  /** Returns how many ticks a length covers back or ahead from a time; -1 if too many to count. */
  public long distance(long time, Step length, boolean back) {
    Step signed = back ? new Step(-length.months(), -length.days(), -length.ticks()) : length;
    long index = floor(time);
    long reached =
        time(index) == time
            ? timePlus(index, signed)
            : ticks(plus(precision.instant(time).atZone(zone), 0, signed));
    long distance = back ? time - reached : reached - time;
    return distance < 0 ? Fill.UNBOUNDED : distance;
  }

  private long fromBeforeTheFirstTime(long index, long ticks) {
    if (origin != null) {
      return ticks(plus(origin, index, Step.ofTicks(ticks)));
    }
    long shortfall = Long.MIN_VALUE - (phase + index * step.ticks());
    return Long.MIN_VALUE + Math.max(0, ticks - shortfall);
  }

  /** Returns a length, unsigned, that a width never exceeds on this grid. */
  public long longest(Step width) {
    if (Steps.isFixed(width)) {
      return width.ticks();
    }
    // A change of the zone's offset adds at most a day.
    double days = (double) width.months() * 31 + (double) width.days() + 1;
    double ticks =
        days * SECONDS_PER_DAY * (double) precision.ticksPerSecond() + (double) width.ticks();
    return ticks < 0x1p62 ? (long) Math.nextUp(ticks) : -1;
  }

  private Instant instant(ZonedDateTime start, long index) {
    return plus(start, index, Step.ofTicks(0));
  }

  @SuppressWarnings("ReferenceEquality") // Only to save work.
  private Instant plus(ZonedDateTime start, long steps, Step extra) {
    try {
      long months = Math.addExact(Math.multiplyExact(steps, step.months()), extra.months());
      long days = Math.addExact(Math.multiplyExact(steps, step.days()), extra.days());
      Instant ticks =
          precision.instant(Math.addExact(Math.multiplyExact(steps, step.ticks()), extra.ticks()));
      return ZonedDateTime.ofLocal(
              (start == origin ? originOnTheClock : Steps.onTheClock(start))
                  .plusMonths(months)
                  .plusDays(days),
              zone,
              start.getOffset())
          .plusSeconds(ticks.getEpochSecond())
          .plusNanos(ticks.getNano())
          .toInstant();
    } catch (ArithmeticException | DateTimeException beyondEveryTime) {
      return steps < 0 ? Instant.MIN : Instant.MAX;
    }
  }

  private long ticks(Instant instant) {
    if (instant.isBefore(earliest)) {
      return Long.MIN_VALUE;
    }
    return instant.isAfter(latest) ? Long.MAX_VALUE : precision.ticks(instant);
  }
}
