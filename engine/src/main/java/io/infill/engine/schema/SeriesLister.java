package io.infill.engine.schema;

import io.infill.engine.SeriesPath;
import io.infill.engine.path.PathMatcher;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Gives the series below a path in the order of their paths, and holds only a device at a time.
 * What a pattern keeps of a shape is worked out only once.
 */
final class SeriesLister implements Iterator<SeriesHandle> {
  private final Devices devices;
  private final @Nullable PathMatcher matcher;
  private final Iterator<DeviceSchema> rest;
  private @Nullable DeviceSchema upcoming;

  /**
   * The devices with series left, each inside the next. Its series sort among those of the outer
   * ones.
   */
  private final Deque<Open> open = new ArrayDeque<>();

  private static final class Open {
    final DeviceSchema device;
    final List<SensorSchema> sensors;
    int position;

    Open(DeviceSchema device, List<SensorSchema> sensors) {
      this.device = device;
      this.sensors = sensors;
    }
  }

  /** What is kept of each shape, by devices that leave the pattern in {@link #state}. */
  private final Map<DeviceShape, List<SensorSchema>> kept = new HashMap<>();

  private boolean[] state = {};

  // The parent of the latest device, with its dot; most devices have the same.
  private String parent = "";
  private boolean[] parentState = {};

  /** Without a matcher it keeps every series, those of tables too. */
  SeriesLister(Devices devices, @Nullable PathMatcher matcher, String path) {
    this.devices = devices;
    this.matcher = matcher;
    rest = devices.each(path);
    upcoming = rest.hasNext() ? rest.next() : null;
  }

  List<SeriesHandle> toList() {
    List<SeriesHandle> found = new ArrayList<>();
    forEachRemaining(found::add);
    return found;
  }

  @Override
  public boolean hasNext() {
    while (upcoming != null
        && (open.isEmpty() || comesFirst(upcoming.name().path(), open.getFirst()))) {
      DeviceSchema device = upcoming;
      upcoming = rest.hasNext() ? rest.next() : null;
      visit(device);
    }
    return !open.isEmpty();
  }

  /** Returns whether the series of a device sort before the next one of an open device. */
  private static boolean comesFirst(String device, Open outer) {
    String path = outer.device.name().path();
    return device.length() > path.length()
        && device.charAt(path.length()) == '.'
        && device.startsWith(path)
        && (device + '.').compareTo(path + '.' + outer.sensors.get(outer.position).spelled()) < 0;
  }

  @Override
  public SeriesHandle next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Open first = open.getFirst();
    SensorSchema sensor = first.sensors.get(first.position++);
    if (first.position == first.sensors.size()) {
      open.pop();
    }
    return devices.handle(first.device, sensor);
  }

  private void visit(DeviceSchema device) {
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
    List<SensorSchema> sensors = kept.computeIfAbsent(device.shape(), this::keep);
    if (!sensors.isEmpty()) {
      open.push(new Open(device, sensors));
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

  private List<SensorSchema> keep(DeviceShape shape) {
    List<SensorSchema> sensors = shape.sensors();
    PathMatcher pattern = matcher;
    if (pattern != null) {
      sensors.removeIf(sensor -> !pattern.accepts(pattern.step(state, sensor.name())));
    }
    return sensors;
  }
}
