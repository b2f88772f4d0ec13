package io.infill.engine.change;

import io.infill.engine.schema.SeriesHandle;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which series a device and measurement, as spelled, last led to, which saves the writer
 * from parsing a path for each value. The answer may be a dropped series. For one thread.
 */
public final class RecentSeries {
  private static final int SLOTS = 1 << 14;

  private record Known(String device, String measurement, SeriesHandle series) {}

  private final @Nullable Known[] slots = new Known[SLOTS];

  @Nullable SeriesHandle get(String device, String measurement) {
    Known known = slots[slot(device, measurement)];
    return known != null && known.measurement.equals(measurement) && known.device.equals(device)
        ? known.series
        : null;
  }

  void put(String device, String measurement, SeriesHandle series) {
    slots[slot(device, measurement)] = new Known(device, measurement, series);
  }

  private static int slot(String device, String measurement) {
    int mixed = (device.hashCode() * 0x01000193 + measurement.hashCode()) * 0x9E3779B9;
    return mixed >>> Integer.numberOfLeadingZeros(SLOTS - 1);
  }
}
