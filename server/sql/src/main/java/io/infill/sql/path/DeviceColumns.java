package io.infill.sql.path;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Select;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Page;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The columns of ALIGN BY DEVICE, one for each measurement, and what each device has of them. */
final class DeviceColumns {
  /** A device's own columns, and the position of each among all. */
  record Device(String path, List<Select> selected, List<Integer> positions) {}

  private record Measurement(List<Select> ofEachDevice, boolean isFlag) {}

  private final Cells names = new Cells(DataType.TEXT, 0);
  private final Cells notFilled = new Cells(DataType.BOOLEAN, 0);
  private final Map<DataType, Cells> nulls = new EnumMap<>(DataType.class);
  private final List<Cells> lacking = new ArrayList<>(List.of(names));
  private final List<Column> columns = new ArrayList<>(Listing.texts("Device"));
  private final NavigableMap<String, Device> devices = new TreeMap<>();

  DeviceColumns(
      List<Projection> projections,
      List<String> from,
      Snapshot snapshot,
      Page page,
      Arguments args) {
    List<Measurement> all = new ArrayList<>();
    for (Projection projection : projections) {
      Map<String, List<Select>> byLabel = new TreeMap<>();
      for (Match match : projection.matches(from, snapshot)) {
        byLabel
            .computeIfAbsent(match.label(), label -> new ArrayList<>())
            .add(projection.select(match.series(), match.label()));
      }
      projection.requireAliasFits(byLabel.size());
      byLabel.values().forEach(each -> all.add(new Measurement(each, projection.filled())));
    }
    page.cut(all, args).forEach(this::add);
  }

  List<Column> columns() {
    return List.copyOf(columns);
  }

  List<Device> devices(boolean lastFirst) {
    return List.copyOf((lastFirst ? devices.descendingMap() : devices).values());
  }

  /** Adds the device's name to its rows, and empty cells for the measurements that it lacks. */
  Batch widen(Batch batch, Device device) {
    int size = batch.size();
    byte[] name = device.path.getBytes(UTF_8);
    names.reserve(size);
    notFilled.reserve(size);
    for (int row = 0; row < size; row++) {
      names.setBytes(row, name, false);
      notFilled.setBits(row, 0, false);
    }
    nulls.values().forEach(cells -> cells.reserve(size));
    List<Cells> all = new ArrayList<>(lacking);
    for (int i = 0; i < device.positions.size(); i++) {
      all.set(device.positions.get(i), batch.column(i));
    }
    return new Batch(size, batch.hasTime() ? batch.times() : null, all);
  }

  private void add(Measurement measurement) {
    List<Select> ofEachDevice = measurement.ofEachDevice;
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
    lacking.add(
        measurement.isFlag
            ? notFilled
            : nulls.computeIfAbsent(first.column().type(), type -> new Cells(type, 0)));
  }
}
