package io.infill.http.console.data;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;

/** One series, and the device that it belongs to. */
public record DeviceSensor(Device device, Series series) {
  /** Returns a sensor that must exist. */
  public static DeviceSensor find(Snapshot snapshot, String deviceId, String name) {
    Device device = Device.find(snapshot, deviceId);
    return device.only(name).series().stream()
        .map(series -> new DeviceSensor(device, series))
        .findFirst()
        .orElseThrow(() -> Device.missing("series", device.name() + '.' + name));
  }

  /** Returns what a search looks in. */
  public String name() {
    return device.rows() == null ? series.path() : device.name() + ' ' + series.measurement();
  }
}
