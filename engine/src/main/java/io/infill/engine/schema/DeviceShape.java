package io.infill.engine.schema;

import io.infill.engine.collect.IdMap;
import io.infill.engine.collect.TextTree;
import io.infill.engine.path.PathText;
import io.infill.tsfile.value.Bundle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sensors of a device. Immutable, and shared by the devices that have the same. */
public final class DeviceShape {
  static final DeviceShape EMPTY =
      new DeviceShape(TextTree.empty(), IdMap.empty(), 0, 0, Addition.NO_SPARE, Addition.NO_SPARE);

  private static final int PROBES = 8;

  private final TextTree<SensorSchema> bySpelling;
  private final IdMap<SensorSchema> byOffset;
  private final int size;

  /** The sum of a hash of each sensor. */
  private final long hash;

  private final int spareNumber;
  private final int spareText;

  // A hash table of names, made once the lookups have paid for it: a growing device's is not.
  private volatile @Nullable SensorSchema @Nullable [] table;
  private int lookups;

  private DeviceShape(
      TextTree<SensorSchema> bySpelling,
      IdMap<SensorSchema> byOffset,
      int size,
      long hash,
      int spareNumber,
      int spareText) {
    this.bySpelling = bySpelling;
    this.byOffset = byOffset;
    this.size = size;
    this.hash = hash;
    this.spareNumber = spareNumber;
    this.spareText = spareText;
  }

  int size() {
    return size;
  }

  int spareNumber() {
    return spareNumber;
  }

  int spareText() {
    return spareText;
  }

  /** Finds a sensor by its plain name. */
  public @Nullable SensorSchema find(String name) {
    @Nullable SensorSchema[] slots = table;
    if (slots != null) {
      for (int probe = 0, slot = slot(name, slots); probe < PROBES; probe++) {
        SensorSchema sensor = slots[(slot + probe) & (slots.length - 1)];
        if (sensor == null || sensor.name().equals(name)) {
          return sensor;
        }
      }
    } else if (size > 0 && ++lookups > 2 * size) {
      table = hashed();
    }
    return bySpelling.get(PathText.quote(name));
  }

  private @Nullable SensorSchema[] hashed() {
    @Nullable SensorSchema[] slots = new SensorSchema[4 * Integer.highestOneBit(size)];
    for (SensorSchema sensor : sensors()) {
      for (int probe = 0, slot = slot(sensor.name(), slots); probe < PROBES; probe++) {
        if (slots[(slot + probe) & (slots.length - 1)] == null) {
          slots[(slot + probe) & (slots.length - 1)] = sensor;
          break;
        }
      }
    }
    return slots;
  }

  private static int slot(String name, @Nullable SensorSchema[] slots) {
    return (name.hashCode() * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(slots.length - 1);
  }

  @Nullable SensorSchema at(int offset) {
    return byOffset.get(offset);
  }

  /** Returns whether a sensor or a spare lies in one of the {@link BundlePlaces}. */
  boolean uses(int place) {
    return spareNumber >> Bundle.BITS == place
        || spareText >> Bundle.BITS == place
        || IntStream.range(0, Bundle.LANES).anyMatch(lane -> at(Bundle.id(place, lane)) != null);
  }

  /** Returns the sensors in the order of their paths. */
  public List<SensorSchema> sensors() {
    List<SensorSchema> all = new ArrayList<>(size);
    bySpelling.forEach("", (key, sensor) -> all.add(sensor));
    return all;
  }

  /** Returns the addition that makes this shape from nothing. */
  Addition asAddition() {
    return new Addition(sensors(), spareNumber, spareText);
  }

  DeviceShape with(Addition addition, String device) {
    TextTree<SensorSchema> names = bySpelling;
    IdMap<SensorSchema> offsets = byOffset;
    long sum = hash;
    for (SensorSchema sensor : addition.sensors()) {
      if (names.get(sensor.spelled()) != null || offsets.get(sensor.offset()) != null) {
        throw Devices.exists(device, sensor);
      }
      names = names.with(sensor.spelled(), sensor);
      offsets = offsets.with(sensor.offset(), sensor);
      sum += hashOf(sensor);
    }
    int count = size + addition.sensors().size();
    return new DeviceShape(
        names, offsets, count, sum, addition.spareNumber(), addition.spareText());
  }

  DeviceShape without(SensorSchema sensor) {
    return new DeviceShape(
        bySpelling.with(sensor.spelled(), null),
        byOffset.with(sensor.offset(), null),
        size - 1,
        hash - hashOf(sensor),
        spareNumber,
        spareText);
  }

  private static long hashOf(SensorSchema sensor) {
    long mixed = (((long) sensor.name().hashCode() << 32) + sensor.offset()) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof DeviceShape that
            && hash == that.hash
            && spareNumber == that.spareNumber
            && spareText == that.spareText
            && sensors().equals(that.sensors()));
  }

  @Override
  public int hashCode() {
    return Long.hashCode(hash);
  }
}
