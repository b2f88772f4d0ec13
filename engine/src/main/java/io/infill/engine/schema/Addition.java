package io.infill.engine.schema;

import io.infill.tsfile.value.Bundle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Sensors that a device gains, and the ids that it then has to spare for more: as offsets, one for
 * numbers and one for texts. Devices that grow alike share one addition. Immutable.
 */
public final class Addition {
  /** Stands for a spare id where the device has none. */
  public static final int NO_SPARE = Integer.MIN_VALUE;

  private final List<SensorSchema> sensors;
  private final int spareNumber;
  private final int spareText;
  private final int hash;

  public Addition(List<SensorSchema> sensors, int spareNumber, int spareText) {
    this.sensors = List.copyOf(sensors);
    this.spareNumber = spareNumber;
    this.spareText = spareText;
    int mixed = 31 * spareNumber + spareText;
    for (SensorSchema sensor : sensors) {
      mixed = 31 * (31 * mixed + sensor.name().hashCode()) + sensor.offset();
    }
    this.hash = mixed;
  }

  public List<SensorSchema> sensors() {
    return sensors;
  }

  public int spareNumber() {
    return spareNumber;
  }

  public int spareText() {
    return spareText;
  }

  /** Returns the same sensors and spares at other offsets. */
  Addition moved(IntUnaryOperator move) {
    List<SensorSchema> moved = new ArrayList<>(sensors.size());
    for (SensorSchema sensor : sensors) {
      moved.add(sensor.at(move.applyAsInt(sensor.offset())));
    }
    return new Addition(
        moved,
        spareNumber == NO_SPARE ? NO_SPARE : move.applyAsInt(spareNumber),
        spareText == NO_SPARE ? NO_SPARE : move.applyAsInt(spareText));
  }

  /** Returns the bundles of its sensors and spares, counted from the base, in order. */
  int[] bundles() {
    int[] offsets = new int[sensors.size() + 2];
    Arrays.setAll(
        offsets, i -> i < 2 ? (i == 0 ? spareNumber : spareText) : sensors.get(i - 2).offset());
    Arrays.sort(offsets);
    int count = 0;
    for (int offset : offsets) {
      if (offset != NO_SPARE && (count == 0 || offsets[count - 1] != offset >> Bundle.BITS)) {
        offsets[count++] = offset >> Bundle.BITS;
      }
    }
    return Arrays.copyOf(offsets, count);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Addition that
            && spareNumber == that.spareNumber
            && spareText == that.spareText
            && sensors.equals(that.sensors));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
