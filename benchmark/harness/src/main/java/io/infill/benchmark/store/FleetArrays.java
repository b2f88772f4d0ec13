package io.infill.benchmark.store;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The judge of every answer about a fleet. Series {@code n} is the DOUBLE sensor {@code n % 10} of
 * device {@code n / 10}.
 */
public final class FleetArrays implements Judge {
  private final FleetData data;

  public FleetArrays(FleetData data) {
    this.data = data;
  }

  @Override
  public double previous(int series, long time) {
    int row = neighbour(series, time, -1);
    return row < 0 ? Double.NaN : data.value(row, series % Sensor.DOUBLES);
  }

  @Override
  public double linear(int series, long time) {
    int before = neighbour(series, time, -1);
    int after = neighbour(series, time, 1);
    int sensor = series % Sensor.DOUBLES;
    return before < 0 || after < 0
        ? Double.NaN
        : Lines.at(
            time,
            data.time(before),
            data.value(before, sensor),
            data.time(after),
            data.value(after, sensor));
  }

  /** Returns the same points as an array for each series, which is the system "limit". */
  public PlainArrays bySeries() {
    long[][] times = new long[data.devices() * Sensor.DOUBLES][];
    double[][] values = new double[times.length][];
    for (int series = 0; series < times.length; series++) {
      int device = series / Sensor.DOUBLES;
      int sensor = series % Sensor.DOUBLES;
      int[] rows =
          IntStream.range(0, data.ticks())
              .map(tick -> data.row(device, tick))
              .filter(row -> !Double.isNaN(data.value(row, sensor)))
              .toArray();
      long[] own = Arrays.stream(rows).mapToLong(data::time).toArray();
      times[series] = sensor > 0 && Arrays.equals(own, times[series - 1]) ? times[series - 1] : own;
      values[series] = Arrays.stream(rows).mapToDouble(row -> data.value(row, sensor)).toArray();
    }
    return new PlainArrays(times, values);
  }

  /** Returns the row of the nearest point at a time or in a direction from it, or -1. */
  private int neighbour(int series, long time, int direction) {
    int first = Math.max(0, Math.min(data.tickAt(time), data.ticks() - 1));
    for (int tick = first; tick >= 0 && tick < data.ticks(); tick += direction) {
      int row = data.row(series / Sensor.DOUBLES, tick);
      if (!Double.isNaN(data.value(row, series % Sensor.DOUBLES))
          && (data.time(row) - time) * direction >= 0) {
        return row;
      }
    }
    return -1;
  }
}
