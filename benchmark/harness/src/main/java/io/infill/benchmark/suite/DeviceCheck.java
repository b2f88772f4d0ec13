package io.infill.benchmark.suite;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.store.FleetStore.RowSink;

/** Requires the rows that a device has sent, bit for bit and in order, and no others. */
final class DeviceCheck implements RowSink {
  private final FleetData data;
  private final int device;
  private final int rowsDue;
  private int row;

  DeviceCheck(FleetData data, int device, int rowsDue) {
    this.data = data;
    this.device = device;
    this.rowsDue = rowsDue;
    row = device;
    skipLost();
  }

  @Override
  public void accept(long time, double[] values) {
    if (row >= rowsDue || data.time(row) != time) {
      throw new IllegalStateException("Wrong answer: device " + device + " has a row at " + time);
    }
    for (int sensor = 0; sensor < values.length; sensor++) {
      Answers.same(data.value(row, sensor), values[sensor], device * values.length + sensor, time);
    }
    row += data.devices();
    skipLost();
  }

  void end() {
    if (row < rowsDue) {
      throw new IllegalStateException(
          "Wrong answer: device " + device + " lacks its row at " + data.time(row));
    }
  }

  private void skipLost() {
    while (row < rowsDue && !data.isSent(row)) {
      row += data.devices();
    }
  }
}
