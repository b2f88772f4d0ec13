package io.infill.files.store;

import io.infill.engine.DataType;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** What an import gives to one device. */
public final class DeviceTally {
  /** The most steps between rows that it keeps. */
  public static final int SAMPLED_STEPS = 512;

  private final String device;
  private final Map<String, DataType> series = new LinkedHashMap<>(2);
  private long values;
  private long setAside;
  private long first = Long.MAX_VALUE;
  private long last = Long.MIN_VALUE;
  private long previous;
  private long[] steps = new long[0];
  private int stepCount;

  /** Starts with nothing. */
  public DeviceTally(String device) {
    this.device = device;
  }

  /** Names a measurement that is written. */
  public void addSeries(String measurement, DataType type) {
    series.put(measurement, type);
  }

  /** Counts the values of one row. */
  public void addRow(long time, int count) {
    if (count == 0) {
      return;
    }
    long step = Math.max(time, previous) - Math.min(time, previous);
    if (values > 0 && step > 0 && stepCount < SAMPLED_STEPS) {
      steps = stepCount == steps.length ? Arrays.copyOf(steps, 2 * stepCount + 8) : steps;
      steps[stepCount++] = step;
    }
    values += count;
    previous = time;
    cover(time, time);
  }

  /** Counts the values of as many rows as there are counts. */
  public void addRows(long[] times, int[] counts) {
    for (int row = 0; row < counts.length; row++) {
      addRow(times[row], counts[row]);
    }
  }

  /** Counts cells that are not empty, but were read as no value. */
  public void setAside(int count) {
    setAside += count;
  }

  /** Returns the number of such cells. */
  public long setAside() {
    return setAside;
  }

  /** Widens the range. */
  public void cover(long from, long to) {
    first = Math.min(first, from);
    last = Math.max(last, to);
  }

  /** Forgets the rows, but not the series. */
  public void clear() {
    values = 0;
    setAside = 0;
    stepCount = 0;
    first = Long.MAX_VALUE;
    last = Long.MIN_VALUE;
  }

  /** Returns the device's path. */
  public String device() {
    return device;
  }

  /** Returns the type of each measurement. */
  public Map<String, DataType> series() {
    return Collections.unmodifiableMap(series);
  }

  /** Returns the number of values. */
  public long values() {
    return values;
  }

  /** Returns the earliest time, if there are values. */
  public long first() {
    return first;
  }

  /** Returns the latest time, if there are values. */
  public long last() {
    return last;
  }

  /**
   * Returns the distance beyond which two points have a gap between them, or 0 if there is no
   * telling: the usual step of the first rows, and half as much again if the steps jitter.
   */
  public long gapThreshold() {
    if (stepCount == 0) {
      return 0;
    }
    long[] sorted = Arrays.stream(steps, 0, stepCount).sorted().toArray();
    long median = sorted[(stepCount - 1) / 2];
    boolean isSteady =
        2 * Arrays.stream(sorted).filter(step -> step == median).count() >= stepCount;
    return isSteady ? median : median + Math.min(median / 2, Long.MAX_VALUE - median);
  }
}
