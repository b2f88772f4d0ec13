package io.infill.benchmark.data;

/** Rows of one device in time order, as plain arrays that nobody changes. */
public final class Rows {
  private final int device;
  private final long[] times;
  private final double[][] values;

  Rows(int device, long[] times, double[][] values) {
    this.device = device;
    this.times = times;
    this.values = values;
  }

  public int device() {
    return device;
  }

  /** Returns the times, in milliseconds. */
  public long[] times() {
    return times;
  }

  public double[] values(int sensor) {
    return values[sensor];
  }

  public int sensors() {
    return values.length;
  }

  public int size() {
    return times.length;
  }

  Rows select(int[] rows) {
    long[] someTimes = new long[rows.length];
    double[][] someValues = new double[values.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      someTimes[i] = times[rows[i]];
      for (int sensor = 0; sensor < values.length; sensor++) {
        someValues[sensor][i] = values[sensor][rows[i]];
      }
    }
    return new Rows(device, someTimes, someValues);
  }
}
