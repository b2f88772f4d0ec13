package io.infill.engine.schema;

import io.infill.tsfile.value.Bundle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Gives the changes that make devices from nothing. Devices of one shape share their additions,
 * which a schema file then spells once.
 */
final class Description {
  /** A shape as an addition for each place, but for its last sensor. */
  private record Pieces(Map<Integer, Addition> byPlace, SensorSchema last) {}

  private final Consumer<SchemaChange> out;
  private final Map<DeviceShape, Addition> wholes = new HashMap<>();
  private final Map<DeviceShape, Pieces> pieces = new HashMap<>();

  Description(Consumer<SchemaChange> out) {
    this.out = out;
  }

  void add(DeviceSchema device) {
    DeviceShape shape = device.shape();
    if (device.places.isUnbroken()) {
      give(device, 0, wholes.computeIfAbsent(shape, DeviceShape::asAddition));
      return;
    }
    Pieces cut = pieces.computeIfAbsent(shape, Description::cut);
    cut.byPlace.forEach((place, addition) -> give(device, place, addition));
    // The spares lie differently in each device, so they come with a single sensor.
    int place = Bundle.of(cut.last.offset());
    int base = device.idAt(Bundle.id(place, 0));
    give(
        device,
        place,
        new Addition(
            List.of(inLane(cut.last)),
            device.spareFrom(base, shape.spareNumber()),
            device.spareFrom(base, shape.spareText())));
  }

  private void give(DeviceSchema device, int place, Addition addition) {
    int base = device.idAt(Bundle.id(place, 0));
    out.accept(new SchemaChange.AddSeries(device.name().path(), base, addition));
  }

  private static Pieces cut(DeviceShape shape) {
    List<SensorSchema> sensors = shape.sensors();
    sensors.sort(Comparator.comparingInt(SensorSchema::offset));
    SensorSchema last = sensors.remove(sensors.size() - 1);
    Map<Integer, List<SensorSchema>> byPlace = new HashMap<>();
    for (SensorSchema sensor : sensors) {
      byPlace
          .computeIfAbsent(Bundle.of(sensor.offset()), place -> new ArrayList<>())
          .add(inLane(sensor));
    }
    Map<Integer, Addition> additions = new TreeMap<>();
    byPlace.forEach(
        (place, own) ->
            additions.put(place, new Addition(own, Addition.NO_SPARE, Addition.NO_SPARE)));
    return new Pieces(additions, last);
  }

  private static SensorSchema inLane(SensorSchema sensor) {
    return sensor.at(Bundle.lane(sensor.offset()));
  }
}
