package io.infill.benchmark.store;

/**
 * The questions about a whole fleet. Each is about the sensor s0, and each result has the columns
 * of a device, a time and a value in that order, less those that the question leaves out.
 */
public enum FleetQuery {
  /** Each device's latest value at the instant. */
  INSTANT(true, false),
  /** Each device's latest value. */
  LAST(true, false),
  /** Each device's average in each whole minute, with linear fill. */
  MINUTES(true, true),
  /** One device's latest value at the instant. */
  TABLE_POINT(false, false),
  /** Each device's average in each minute, or else that of the minute before. */
  GAPFILL(true, true),
  /** The sum of s0 * 1.8 + s1 where s2 > 24. */
  FILTERED_SUM(false, false),
  /** The highest value of all devices in each minute. */
  MINUTE_MAX(false, true),
  /** The ten highest rows, the highest first. */
  TOP_TEN(true, true),
  /** Each event with the latest value of its device. */
  ASOF_JOIN(true, true),
  /** For each minute, the sum over all devices of what GAPFILL gives. */
  FLEET_TOTAL(false, true),
  /** For each device, the sum of the distances from each value to the one before. */
  LAG(true, false);

  private final boolean hasDevice;
  private final boolean hasTime;

  FleetQuery(boolean hasDevice, boolean hasTime) {
    this.hasDevice = hasDevice;
    this.hasTime = hasTime;
  }

  public boolean hasDevice() {
    return hasDevice;
  }

  public boolean hasTime() {
    return hasTime;
  }

  /** Returns the place of the time among the columns, from 0. */
  public int timeColumn() {
    return hasDevice ? 1 : 0;
  }

  public int valueColumn() {
    return timeColumn() + (hasTime ? 1 : 0);
  }

  /** Returns whether Infill is asked this of a table, and not of paths. */
  public boolean isOnTable() {
    return compareTo(MINUTES) > 0;
  }
}
