package io.infill.engine.schema;

import io.infill.engine.SeriesPath;
import io.infill.engine.path.PathMatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers series device by device. What a pattern keeps of a shape is worked out only once. */
final class Listing {
  private final Devices devices;
  private final @Nullable PathMatcher matcher;
  private final List<SeriesHandle> found = new ArrayList<>();

  /** What is kept of each shape, by devices that leave the pattern in {@link #state}. */
  private final Map<Shape, List<Sensor>> kept = new HashMap<>();

  private boolean[] state = {};
  private String previous = "";
  private boolean nested;

  // The parent of the latest device, with its dot; most devices have the same.
  private String parent = "";
  private boolean[] parentState = {};

  /** Without a matcher it keeps every series, those of tables too. */
  Listing(Devices devices, @Nullable PathMatcher matcher) {
    this.devices = devices;
    this.matcher = matcher;
  }

  /** Returns the series below a path, in the order of their paths. */
  List<SeriesHandle> below(String path) {
    devices.forEach(path, this::visit);
    if (nested) {
      found.sort(Comparator.comparing(SeriesHandle::path));
    }
    return found;
  }

  private void visit(Device device) {
    String path = device.name().path();
    if (matcher != null) {
      if (device.name().isReserved()) {
        return;
      }
      boolean[] reached = stateOf(path, matcher);
      if (!Arrays.equals(reached, state)) {
        kept.clear();
        state = reached;
      }
    }
    // The series of a device inside another sort among those of the outer one.
    nested |= path.startsWith(previous) && path.startsWith(".", previous.length());
    previous = path;
    for (Sensor sensor : kept.computeIfAbsent(device.shape(), this::keep)) {
      found.add(devices.handle(device, sensor));
    }
  }

  private boolean[] stateOf(String path, PathMatcher pattern) {
    if (path.endsWith("`")) {
      return pattern.after(SeriesPath.parse(path).levels());
    }
    int name = path.lastIndexOf('.') + 1;
    if (name != parent.length() || !path.startsWith(parent)) {
      parent = path.substring(0, name);
      parentState = pattern.after(SeriesPath.parse(path.substring(0, name - 1)).levels());
    }
    return pattern.step(parentState, path.substring(name));
  }

  private List<Sensor> keep(Shape shape) {
    List<Sensor> sensors = shape.sensors();
    PathMatcher pattern = matcher;
    if (pattern != null) {
      sensors.removeIf(sensor -> !pattern.accepts(pattern.step(state, sensor.name())));
    }
    return sensors;
  }
}
