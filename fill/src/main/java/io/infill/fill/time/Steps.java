package io.infill.fill.time;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.Step;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;

/** Tests of a {@link Step}. */
public final class Steps {
  private Steps() {}

  /** Returns whether a step has the same length everywhere in the calendar. */
  public static boolean isFixed(Step step) {
    return step.months() == 0 && step.days() == 0;
  }

  /**
   * Returns the local time from which days and months are counted. Where a zone skips midnight, the
   * start of that day still stands for midnight.
   */
  public static LocalDateTime onTheClock(ZonedDateTime time) {
    return time.isEqual(time.toLocalDate().atStartOfDay(time.getZone()))
        ? time.toLocalDate().atStartOfDay()
        : time.toLocalDateTime();
  }

  public static Step requirePositive(Step step, String name) {
    long parts = step.months() | step.days() | step.ticks();
    if (parts <= 0) {
      throw invalid(
          "The " + name + " must be positive, but is " + (parts == 0 ? "zero" : "negative"));
    }
    return step;
  }
}
