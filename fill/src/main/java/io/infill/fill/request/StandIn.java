package io.infill.fill.request;

import io.infill.engine.DataType;
import io.infill.engine.Series;

/**
 * Stands for a series in a plan: for a field of each device, or for the values of an expression.
 */
public record StandIn(String path, DataType type) implements Series {
  @Override
  public String device() {
    return "";
  }

  @Override
  public String measurement() {
    return path;
  }

  @Override
  public String toString() {
    return path;
  }
}
