package io.infill.engine.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sensors that a device gains, and the ids that it then has to spare for more: as offsets, one for
 * numbers and one for texts. Devices that grow alike share one addition. Immutable.
 */
public final class Addition {
  /** Stands for a spare id where the device has none. */
  public static final int NO_SPARE = Integer.MIN_VALUE;

  private final List<Sensor> sensors;
  private final int spareNumber;
  private final int spareText;
  private final int hash;

  public Addition(List<Sensor> sensors, int spareNumber, int spareText) {
    this.sensors = List.copyOf(sensors);
    this.spareNumber = spareNumber;
    this.spareText = spareText;
    int mixed = 31 * spareNumber + spareText;
    for (Sensor sensor : sensors) {
      mixed = 31 * (31 * mixed + sensor.name().hashCode()) + sensor.offset();
    }
    this.hash = mixed;
  }

  public List<Sensor> sensors() {
    return sensors;
  }

  public int spareNumber() {
    return spareNumber;
  }

  public int spareText() {
    return spareText;
  }

  /** Returns the same ids as offsets from a base that is so much lower. */
  Addition shifted(int by) {
    return new Addition(
        sensors.stream()
            .map(each -> new Sensor(each.name(), each.spelled(), each.type(), each.offset() + by))
            .toList(),
        spareNumber == NO_SPARE ? NO_SPARE : spareNumber + by,
        spareText == NO_SPARE ? NO_SPARE : spareText + by);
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
