package io.infill.fill.estimate;

/**
 * The two rhythms that an estimate looks for, in ticks: a day and a week, for most series.
 *
 * @param period the shorter
 * @param longer a whole number of periods
 */
public record Cycles(long period, long longer) {
  /** An estimate reads this many of the longer cycle on each side of its gap, and no further. */
  static final int AROUND = 4;

  private static final int DAYS_IN_WEEK = 7;
  private static final int WEEKS_IN_YEAR = 52;

  /** A period holds at least about two readings. */
  private static final double LEAST_READINGS = 1.5;

  static Cycles of(long period) {
    return new Cycles(period, DAYS_IN_WEEK * period);
  }

  /** Returns the shortest of day, week and year that readings so far apart can show. */
  static Cycles of(double spacing, long day) {
    long week = DAYS_IN_WEEK * day;
    if (LEAST_READINGS * spacing <= (double) day) {
      return of(day);
    }
    return LEAST_READINGS * spacing <= (double) week
        ? new Cycles(week, WEEKS_IN_YEAR * week)
        : of(WEEKS_IN_YEAR * week);
  }

  long reach() {
    return AROUND * longer;
  }
}
