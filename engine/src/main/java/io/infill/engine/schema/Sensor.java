package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;

/**
 * One series of every device of a {@link Shape}.
 *
 * @param spelled the name as a level of a path
 * @param offset in a change, the series' id less the base; in a shape, its lane in one of the
 *     {@link Places}
 */
public record Sensor(String name, String spelled, DataType type, int offset) {
  /** Makes a sensor; refuses a name that no path can hold. */
  public static Sensor of(String name, DataType type, int offset) {
    return new Sensor(name, SeriesPath.quote(name), type, offset);
  }

  Sensor at(int other) {
    return new Sensor(name, spelled, type, other);
  }
}
