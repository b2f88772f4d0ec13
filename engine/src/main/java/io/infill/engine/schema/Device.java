package io.infill.engine.schema;

import org.jspecify.annotations.Nullable;

/** A device and its sensors at one moment. */
public record Device(DeviceName name, Shape shape) {
  @Nullable Sensor sensorOf(int id) {
    return shape.at(id - name.base());
  }
}
