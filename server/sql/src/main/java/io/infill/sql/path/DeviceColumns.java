package io.infill.sql.path;

import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.fill.Column;
import io.infill.fill.Select;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Page;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The columns of ALIGN BY DEVICE, one for each measurement, and what each device has of them. */
final class DeviceColumns {
  /** A device's own columns, and the position of each among all. */
  record Device(String path, List<Select> selected, List<Integer> positions) {}

  private final List<Column> columns = new ArrayList<>(Listing.texts("Device"));
  private final NavigableMap<String, Device> devices = new TreeMap<>();

  DeviceColumns(
      List<Projection> projections,
      List<String> from,
      Snapshot snapshot,
      Page page,
      Arguments args) {
    List<List<Select>> all = new ArrayList<>();
    for (Projection projection : projections) {
      Map<String, List<Select>> byLabel = new TreeMap<>();
      for (Match match : Match.below(from, projection.name(), snapshot)) {
        byLabel
            .computeIfAbsent(match.label(), label -> new ArrayList<>())
            .add(projection.select(match.series(), match.label()));
      }
      projection.requireAliasFits(byLabel.size());
      all.addAll(byLabel.values());
    }
    page.cut(all, args).forEach(this::add);
  }

  List<Column> columns() {
    return List.copyOf(columns);
  }

  List<Device> devices(boolean lastFirst) {
    return List.copyOf((lastFirst ? devices.descendingMap() : devices).values());
  }

  private void add(List<Select> ofEachDevice) {
    Select first = ofEachDevice.get(0);
    for (Select select : ofEachDevice) {
      if (select.column().type() != first.column().type()) {
        throw new InfillException(
            InfillException.Kind.TYPE_MISMATCH,
            "ALIGN BY DEVICE needs one type in each column, but %s is %s and %s is %s"
                .formatted(
                    first.series().path(),
                    first.series().type(),
                    select.series().path(),
                    select.series().type()));
      }
      Device device =
          devices.computeIfAbsent(
              select.series().device(),
              path -> new Device(path, new ArrayList<>(), new ArrayList<>()));
      device.selected.add(select);
      device.positions.add(columns.size());
    }
    columns.add(first.column());
  }
}
