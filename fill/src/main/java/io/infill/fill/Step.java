package io.infill.fill;

/**
 * A length of time. Months and days follow the calendar of a zone, and are added before the ticks.
 *
 * @param months calendar months
 * @param days calendar days, which may have 23 or 25 hours
 * @param ticks a fixed length in the database's precision
 */
public record Step(long months, long days, long ticks) {
  /** Returns a fixed length. */
  public static Step ofTicks(long ticks) {
    return new Step(0, 0, ticks);
  }

  /** Returns calendar days. */
  public static Step ofDays(long days) {
    return new Step(0, days, 0);
  }

  /** Returns calendar months. */
  public static Step ofMonths(long months) {
    return new Step(months, 0, 0);
  }
}
