package io.infill.engine.schema;

import io.infill.engine.collect.IdMap;
import io.infill.engine.collect.TextTree;
import io.infill.engine.path.PathText;
import io.infill.tsfile.Bundle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sensors of a device. Immutable, and shared by the devices that have the same. */
public final class Shape {
  static final Shape EMPTY =
      new Shape(TextTree.empty(), IdMap.empty(), 0, 0, Addition.NO_SPARE, Addition.NO_SPARE);

  private static final int PROBES = 8;

  private final TextTree<Sensor> bySpelling;
  private final IdMap<Sensor> byOffset;
  private final int size;

  /** The sum of a hash of each sensor. */
  private final long hash;

  private final int spareNumber;
  private final int spareText;

  // A hash table of names, made once the lookups have paid for it: a growing device's is not.
  private volatile @Nullable Sensor @Nullable [] table;
  private int lookups;

  private Shape(
      TextTree<Sensor> bySpelling,
      IdMap<Sensor> byOffset,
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
  public @Nullable Sensor find(String name) {
    @Nullable Sensor[] slots = table;
    if (slots != null) {
      for (int probe = 0, slot = slot(name, slots); probe < PROBES; probe++) {
        Sensor sensor = slots[(slot + probe) & (slots.length - 1)];
        if (sensor == null || sensor.name().equals(name)) {
          return sensor;
        }
      }
    } else if (size > 0 && ++lookups > 2 * size) {
      table = hashed();
    }
    return bySpelling.get(PathText.quote(name));
  }

  private @Nullable Sensor[] hashed() {
    @Nullable Sensor[] slots = new Sensor[4 * Integer.highestOneBit(size)];
    for (Sensor sensor : sensors()) {
      for (int probe = 0, slot = slot(sensor.name(), slots); probe < PROBES; probe++) {
        if (slots[(slot + probe) & (slots.length - 1)] == null) {
          slots[(slot + probe) & (slots.length - 1)] = sensor;
          break;
        }
      }
    }
    return slots;
  }

  private static int slot(String name, @Nullable Sensor[] slots) {
    return (name.hashCode() * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(slots.length - 1);
  }

  @Nullable Sensor at(int offset) {
    return byOffset.get(offset);
  }

  /** Returns whether a sensor or a spare lies in one of the {@link Places}. */
  boolean uses(int place) {
    return spareNumber >> Bundle.BITS == place
        || spareText >> Bundle.BITS == place
        || IntStream.range(0, Bundle.LANES).anyMatch(lane -> at(Bundle.id(place, lane)) != null);
  }

  /** Returns the sensors in the order of their paths. */
  public List<Sensor> sensors() {
    List<Sensor> all = new ArrayList<>(size);
    bySpelling.forEach("", (key, sensor) -> all.add(sensor));
    return all;
  }

  /** Returns the addition that makes this shape from nothing. */
  Addition asAddition() {
    return new Addition(sensors(), spareNumber, spareText);
  }

  Shape with(Addition addition, String device) {
    TextTree<Sensor> names = bySpelling;
    IdMap<Sensor> offsets = byOffset;
    long sum = hash;
    for (Sensor sensor : addition.sensors()) {
      if (names.get(sensor.spelled()) != null || offsets.get(sensor.offset()) != null) {
        throw Devices.exists(device, sensor);
      }
      names = names.with(sensor.spelled(), sensor);
      offsets = offsets.with(sensor.offset(), sensor);
      sum += hashOf(sensor);
    }
    int count = size + addition.sensors().size();
    return new Shape(names, offsets, count, sum, addition.spareNumber(), addition.spareText());
  }

  Shape without(Sensor sensor) {
    return new Shape(
        bySpelling.with(sensor.spelled(), null),
        byOffset.with(sensor.offset(), null),
        size - 1,
        hash - hashOf(sensor),
        spareNumber,
        spareText);
  }

  private static long hashOf(Sensor sensor) {
    long mixed = (((long) sensor.name().hashCode() << 32) + sensor.offset()) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Shape that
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
