package io.infill.engine.schema;

import org.jspecify.annotations.Nullable;

/** A device and its sensors at one moment. */
public final class DeviceSchema {
  private final DeviceName name;
  private final DeviceShape shape;
  final BundlePlaces places;

  DeviceSchema(DeviceName name, DeviceShape shape, BundlePlaces places) {
    this.name = name;
    this.shape = shape;
    this.places = places;
  }

  public DeviceName name() {
    return name;
  }

  public DeviceShape shape() {
    return shape;
  }

  /** Returns the id of the series at an offset in its shape. */
  public int idAt(int offset) {
    return name.base() + places.spread(offset);
  }

  @Nullable SensorSchema sensorOf(int id) {
    int offset = places.gather(id - name.base());
    return offset < 0 ? null : shape.at(offset);
  }

  /** Returns a spare offset of its shape, counted from an id. */
  int spareFrom(int id, int spare) {
    return spare == Addition.NO_SPARE ? spare : idAt(spare) - id;
  }
}
