package io.infill.http.console.data;

import io.infill.engine.PathPattern;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.sql.client.TableSeries;
import io.infill.sql.client.Task;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Devices that are looked at together: those of a database of paths, or of a table. */
public record DeviceFleet(String id, String name, TableSeries.@Nullable Name table) {
  /** The id that stands for all fleets at once. */
  private static final String EVERYTHING = "*";

  private static final int DEVICE_BYTES = 256;
  private static final int SERIES_BYTES = 48;

  /** Returns the databases of paths, and then the tables. */
  public static List<DeviceFleet> all(Snapshot snapshot) {
    List<DeviceFleet> all = new ArrayList<>();
    snapshot
        .storageGroups()
        .forEach(group -> all.add(new DeviceFleet(group.path(), group.path(), null)));
    for (TableSeries.Name table : TableSeries.tables(snapshot)) {
      String id =
          Device.TABLE + SeriesPath.quote(table.database()) + '.' + SeriesPath.quote(table.table());
      all.add(new DeviceFleet(id, table.database() + '.' + table.table(), table));
    }
    return all;
  }

  /** Returns those of some fleets that an id stands for. */
  public static List<DeviceFleet> named(List<DeviceFleet> all, String id) {
    return all.stream().filter(each -> id.equals(EVERYTHING) || each.id.equals(id)).toList();
  }

  /** Lists the devices, in the order in which they are quickest to read. */
  public List<Device> devices(Task task) {
    if (table != null) {
      List<Device> rows = new ArrayList<>();
      TableSeries.forEach(
          task.snapshot(),
          table,
          device -> {
            task.check();
            task.hold(
                2L * DEVICE_BYTES
                    + (long) (device.fields().size() + device.tags().size()) * SERIES_BYTES);
            rows.add(Device.of(device));
          });
      return rows;
    }
    Map<String, Device> devices = new LinkedHashMap<>();
    task.series(PathPattern.parse(id + ".**"))
        .forEach(
            series -> {
              task.hold(
                  devices.containsKey(series.device())
                      ? SERIES_BYTES
                      : DEVICE_BYTES + SERIES_BYTES);
              devices
                  .computeIfAbsent(
                      series.device(), path -> new Device(path, path, new ArrayList<>(), null))
                  .series()
                  .add(series);
            });
    return List.copyOf(devices.values());
  }
}
