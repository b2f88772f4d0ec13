package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;

/** One series of one open database; equal only to itself. Its id is never used again. */
public final class SeriesHandle implements Series {
  private final int id;
  private final String path;
  private final int deviceLength;
  private final DataType type;
  private final String storageGroup;

  SeriesHandle(int id, SeriesPath path, DataType type, String storageGroup) {
    this.id = id;
    this.path = path.toString();
    this.deviceLength = this.path.length() - SeriesPath.quote(path.name()).length() - 1;
    this.type = type;
    this.storageGroup = storageGroup;
  }

  public int id() {
    return id;
  }

  String storageGroup() {
    return storageGroup;
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public String device() {
    return path.substring(0, deviceLength);
  }

  @Override
  public String measurement() {
    boolean quoted = path.charAt(deviceLength + 1) == '`';
    return quoted ? SeriesPath.parse(path).name() : path.substring(deviceLength + 1);
  }

  @Override
  public DataType type() {
    return type;
  }

  @Override
  public String toString() {
    return path;
  }
}
