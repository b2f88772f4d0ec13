package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.path.ReservedNames;
import org.jspecify.annotations.Nullable;

/** One series of one open database, made when it is asked for. Its id is never used again. */
public final class SeriesHandle implements Series {
  private final DeviceName device;
  private final SensorSchema sensor;
  private final int id;
  private final DataType type;

  // Two memos, which any thread may set.
  private @Nullable String path;

  /** That of a version of the catalog that is known to have this series. */
  Object stamp;

  SeriesHandle(DeviceSchema device, SensorSchema sensor, Object stamp) {
    this.device = device.name();
    this.sensor = sensor;
    this.id = device.idAt(sensor.offset());
    this.type = sensor.type();
    this.stamp = stamp;
  }

  public int id() {
    return id;
  }

  public DeviceName deviceName() {
    return device;
  }

  SensorSchema sensor() {
    return sensor;
  }

  @Override
  public String path() {
    String known = path;
    if (known == null) {
      known = device.path() + '.' + sensor.spelled();
      path = known;
    }
    return known;
  }

  @Override
  public String device() {
    return device.path();
  }

  @Override
  public String measurement() {
    return sensor.name();
  }

  @Override
  public DataType type() {
    return type;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SeriesHandle that && id == that.id && device.equals(that.device);
  }

  @Override
  public int hashCode() {
    return id * 0x9E3779B9;
  }

  @Override
  public String toString() {
    return ReservedNames.shown(this);
  }
}
