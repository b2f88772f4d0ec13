package io.infill.files.store;

import io.infill.engine.DataType;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** What an import gives to one device. */
public final class DeviceTally {
  private final String device;
  private final Map<String, DataType> series = new LinkedHashMap<>(2);
  private long values;
  private long setAside;
  private long first = Long.MAX_VALUE;
  private long last = Long.MIN_VALUE;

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
    if (count > 0) {
      values += count;
      cover(time, time);
    }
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
}
