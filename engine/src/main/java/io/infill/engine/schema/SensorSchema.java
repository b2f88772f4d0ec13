package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;

/**
 * One series of every device of a {@link DeviceShape}.
 *
 * @param spelled the name as a level of a path
 * @param offset in a change, the series' id less the base; in a shape, its lane in one of the
 *     {@link BundlePlaces}
 */
public record SensorSchema(String name, String spelled, DataType type, int offset) {
  /** Makes a sensor; refuses a name that no path can hold. */
  public static SensorSchema of(String name, DataType type, int offset) {
    return new SensorSchema(name, SeriesPath.quote(name), type, offset);
  }

  SensorSchema at(int other) {
    return new SensorSchema(name, spelled, type, other);
  }
}
