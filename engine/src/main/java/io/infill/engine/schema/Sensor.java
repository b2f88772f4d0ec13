package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;

/**
 * One series of every device of a {@link Shape}.
 *
 * @param spelled the name as a level of a path
 * @param offset the series' id, less its device's base
 */
public record Sensor(String name, String spelled, DataType type, int offset) {
  /** Makes a sensor; refuses a name that no path can hold. */
  public static Sensor of(String name, DataType type, int offset) {
    return new Sensor(name, SeriesPath.quote(name), type, offset);
  }
}
