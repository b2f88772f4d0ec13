package io.infill.benchmark.store;

import io.infill.benchmark.data.FleetData;

/** Things that happen to the devices of a fleet, evenly over its time: ten for each on average. */
public record Events(FleetData data) {
  public int count() {
    return (int) Math.min(data.devices() * 10L, data.end() - data.start());
  }

  public long time(int event) {
    return data.start() + event * step();
  }

  public int device(int event) {
    return (int) (((event * 0x9E3779B97F4A7C15L) >>> 33) % data.devices());
  }

  int at(long time) {
    return (int) ((time - data.start()) / step());
  }

  private long step() {
    return (data.end() - data.start()) / count();
  }
}
