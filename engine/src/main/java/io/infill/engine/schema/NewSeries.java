package io.infill.engine.schema;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.tsfile.value.Bundle;
import java.util.ArrayList;
import java.util.List;

/**
 * Chooses the ids of series that one device gains. Its numbers fill bundles of their own, so that
 * they share their times in the files. Its texts fill others, and each BLOB has one to itself, so
 * that reading a number never means reading a long text.
 */
public final class NewSeries {
  private final String device;
  private final int base;
  private final List<SensorSchema> sensors = new ArrayList<>();
  private long freshId;
  private int spareNumber;
  private int spareText;

  /** Starts on a device, whose path must be spelled as we do. */
  public NewSeries(Catalog catalog, String device) {
    DeviceSchema known = catalog.device(device);
    this.device = device;
    freshId = (catalog.nextId() + Bundle.LANES - 1L) & -Bundle.LANES;
    base = known == null ? (int) freshId : known.name().base();
    spareNumber =
        known == null ? Addition.NO_SPARE : known.spareFrom(base, known.shape().spareNumber());
    spareText =
        known == null ? Addition.NO_SPARE : known.spareFrom(base, known.shape().spareText());
  }

  /** Adds a sensor, and returns the id of its series. */
  public int add(String name, DataType type) {
    int spare =
        type == DataType.BLOB ? Addition.NO_SPARE : type.isBytes() ? spareText : spareNumber;
    int offset = spare == Addition.NO_SPARE ? takeBundle() : spare;
    int following = Bundle.lane(offset + 1) == 0 ? Addition.NO_SPARE : offset + 1;
    if (!type.isBytes()) {
      spareNumber = following;
    } else if (type != DataType.BLOB) {
      spareText = following;
    }
    sensors.add(SensorSchema.of(name, type, offset));
    return base + offset;
  }

  private int takeBundle() {
    if (freshId >= Bundle.id(Bundle.LAST, 0)) {
      throw new InfillException(
          Kind.LIMIT,
          "A database can create at most %s bundles of series, of which a device takes one or more"
              .formatted(Bundle.LAST));
    }
    freshId += Bundle.LANES;
    return (int) (freshId - Bundle.LANES - base);
  }

  public SchemaChange.AddSeries toChange() {
    return new SchemaChange.AddSeries(device, base, new Addition(sensors, spareNumber, spareText));
  }
}
