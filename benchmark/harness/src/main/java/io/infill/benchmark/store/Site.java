package io.infill.benchmark.store;

import io.infill.benchmark.plan.State;
import java.nio.file.Path;

/**
 * Where a store lives and what it is to hold.
 *
 * @param folder an empty folder, whose name is a fresh identifier and whose parent is the JVM's own
 * @param smallest whether only size is measured, for a system that can trade speed for it
 */
public record Site(Path folder, int devices, int sensors, State state, boolean smallest) {
  /** The storage group of the systems that name series by paths. */
  public static final String GROUP = "root.plant";

  public int series() {
    return devices * sensors;
  }

  public int deviceOf(int series) {
    return series / sensors;
  }

  public int sensorOf(int series) {
    return series % sensors;
  }

  public static String deviceName(int device) {
    return "d" + device;
  }

  public static String sensorName(int sensor) {
    return "s" + sensor;
  }

  public static String devicePath(int device) {
    return GROUP + "." + deviceName(device);
  }

  public String path(int series) {
    return devicePath(deviceOf(series)) + "." + sensorName(sensorOf(series));
  }
}
