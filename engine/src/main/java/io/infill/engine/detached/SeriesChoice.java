package io.infill.engine.detached;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.path.Companion;
import io.infill.engine.schema.Addition;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.DeviceName;
import io.infill.engine.schema.NewSeries;
import io.infill.engine.schema.SchemaChange;
import io.infill.engine.schema.SensorSchema;
import io.infill.engine.schema.SeriesHandle;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Gathers the series of an image that an excerpt is to have. */
public final class SeriesChoice {
  final FolderImage image;
  private final Catalog whole;

  /** Those of the series that may have points. */
  final BitSet ids = new BitSet();

  private final Map<DeviceName, List<SeriesHandle>> byDevice = new LinkedHashMap<>();
  private final Map<String, Map<String, DataType>> empty = new HashMap<>();
  private final Map<String, String> metadata = new HashMap<>();

  public SeriesChoice(FolderImage image) {
    this.image = image;
    whole = image.catalog;
  }

  public void add(Series given) {
    SeriesHandle series = (SeriesHandle) given;
    if (!ids.get(series.id())) {
      ids.set(series.id());
      byDevice.computeIfAbsent(series.deviceName(), device -> new ArrayList<>()).add(series);
      SeriesHandle off = whole.companion(series.id(), Companion.OFF);
      if (off != null) {
        add(off);
      }
    }
  }

  /** Adds every series of a series' device. It must not have been added to in any other way. */
  public void addDevice(Series given) {
    SeriesHandle series = (SeriesHandle) given;
    if (!byDevice.containsKey(series.deviceName())) {
      whole.below(series.device()).stream()
          .filter(each -> each.deviceName().equals(series.deviceName()))
          .forEach(this::add);
    }
  }

  /** Gives a chosen device a series that the image lacks, and which so has no points. */
  public void addEmpty(String device, String measurement, DataType type) {
    empty.computeIfAbsent(device, unused -> new HashMap<>()).put(measurement, type);
  }

  public void addMetadata(String key) {
    metadata.put(key, Objects.requireNonNull(whole.metadata(key)));
  }

  Catalog toCatalog() {
    List<SchemaChange> changes = new ArrayList<>();
    changes.add(new SchemaChange.UsedIds(whole.nextId()));
    byDevice.keySet().stream()
        .map(whole::groupOf)
        .distinct()
        .forEach(group -> changes.add(new SchemaChange.PutGroup(group)));
    byDevice.forEach((device, series) -> describe(device, series, changes));
    metadata.forEach((key, value) -> changes.add(new SchemaChange.PutMetadata(key, value)));
    Catalog catalog = Catalog.empty();
    for (SchemaChange change : changes) {
      catalog = catalog.with(change);
    }
    for (Map.Entry<String, Map<String, DataType>> device : empty.entrySet()) {
      NewSeries added = new NewSeries(catalog, device.getKey());
      device.getValue().forEach(added::add);
      catalog = catalog.with(added.toChange());
    }
    return catalog;
  }

  private void describe(DeviceName name, List<SeriesHandle> series, List<SchemaChange> out) {
    List<SensorSchema> sensors = new ArrayList<>();
    for (SeriesHandle each : series) {
      sensors.add(SensorSchema.of(each.measurement(), each.type(), each.id() - name.base()));
    }
    Addition addition = new Addition(sensors, Addition.NO_SPARE, Addition.NO_SPARE);
    out.add(new SchemaChange.AddSeries(name.path(), name.base(), addition));
    // Only a table needs properties, for its long tags.
    for (SeriesHandle each : name.isReserved() ? series : List.<SeriesHandle>of()) {
      if (!whole.properties(each).isEmpty()) {
        out.add(new SchemaChange.SetProperties(each.id(), whole.properties(each)));
      }
    }
  }
}
