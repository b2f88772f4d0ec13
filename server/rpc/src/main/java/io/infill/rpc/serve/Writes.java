package io.infill.rpc.serve;

import static io.infill.rpc.serve.Schema.requireSameSize;
import static java.util.Collections.nCopies;

import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.rpc.idl.DeviceRecordsRequest;
import io.infill.rpc.idl.DeviceTextRecordsRequest;
import io.infill.rpc.idl.RecordRequest;
import io.infill.rpc.idl.RecordsRequest;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TabletsRequest;
import io.infill.rpc.idl.TextRecordRequest;
import io.infill.rpc.idl.TextRecordsRequest;
import io.infill.rpc.tablet.Records;
import io.infill.rpc.tablet.Tablet;
import io.infill.rpc.tablet.TabletDecoder;
import io.infill.rpc.wire.Codes;
import io.infill.sql.shared.SeriesProperties;
import io.infill.sql.shared.TypedCalls.TextRecord;
import io.infill.sql.table.TableColumn;
import io.infill.sql.table.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The calls that insert points. Each is one batch, so it is applied whole or not at all. */
final class Writes {
  private Writes() {}

  static void record(ClientSession session, RecordRequest r) {
    WriteBatch batch = WriteBatch.create();
    Records.decode(r.measurements, r.values, batch.row(r.device, r.time));
    write(session, batch, r.aligned, List.of(r.device), List.of(r.measurements));
  }

  static void deviceRecords(ClientSession session, DeviceRecordsRequest r) {
    List<String> devices = nCopies(r.times.size(), r.device);
    records(
        session,
        new RecordsRequest(r.sessionId, devices, r.measurements, r.values, r.times)
            .setAligned(r.aligned));
  }

  static void records(ClientSession session, RecordsRequest r) {
    requireSameSize(r.devices, r.measurements, r.values, r.times);
    WriteBatch batch = WriteBatch.create();
    for (int i = 0; i < r.devices.size(); i++) {
      WriteBatch.Row row = batch.row(r.devices.get(i), r.times.get(i));
      Records.decode(r.measurements.get(i), r.values.get(i), row);
    }
    write(session, batch, r.aligned, r.devices, r.measurements);
  }

  static void textRecord(ClientSession session, TextRecordRequest r) {
    session.typed.insert(List.of(text(r.device, r.time, r.measurements, r.values)), r.aligned);
  }

  static void deviceTextRecords(ClientSession session, DeviceTextRecordsRequest r) {
    List<String> devices = nCopies(r.times.size(), r.device);
    textRecords(
        session,
        new TextRecordsRequest(r.sessionId, devices, r.measurements, r.values, r.times)
            .setAligned(r.aligned));
  }

  static void textRecords(ClientSession session, TextRecordsRequest r) {
    requireSameSize(r.devices, r.measurements, r.values, r.times);
    List<TextRecord> records = new ArrayList<>();
    for (int i = 0; i < r.devices.size(); i++) {
      records.add(text(r.devices.get(i), r.times.get(i), r.measurements.get(i), r.values.get(i)));
    }
    session.typed.insert(records, r.aligned);
  }

  private static TextRecord text(
      String device, long time, List<String> names, List<String> values) {
    requireSameSize(names, values);
    return new TextRecord(device, time, names.stream().map(Records::measurement).toList(), values);
  }

  static void tablet(ClientSession session, TabletRequest r) {
    if (r.toTable) {
      tableTablet(session, r);
      return;
    }
    WriteBatch batch = WriteBatch.create();
    decoder(session).decode(r).addTo(batch, r.device);
    write(session, batch, r.aligned, List.of(r.device), List.of(r.measurements));
  }

  private static void tableTablet(ClientSession session, TabletRequest r) {
    requireSameSize(r.measurements, r.types, r.isSetCategories() ? r.categories : List.of());
    Tablet tablet = decoder(session).decode(r);
    List<TableColumn> columns = new ArrayList<>();
    List<Cells> cells = new ArrayList<>();
    for (Tablet.Column column : tablet.columns()) {
      TableColumn.Role role = Codes.role(r.categories.get(columns.size()));
      columns.add(new TableColumn(column.name(), column.type(), role));
      cells.add(column.toCells());
    }
    if (r.rows > 0) {
      new Tables(session.sql).write(r.device, columns, new Batch(r.rows, tablet.times(), cells));
    }
  }

  static void tablets(ClientSession session, TabletsRequest r) {
    requireSameSize(r.devices, r.measurements, r.values, r.times, r.types, r.rows);
    TabletDecoder decoder = decoder(session);
    WriteBatch batch = WriteBatch.create();
    for (int i = 0; i < r.devices.size(); i++) {
      TabletRequest one =
          new TabletRequest(
              r.sessionId,
              r.devices.get(i),
              r.measurements.get(i),
              r.values.get(i),
              r.times.get(i),
              r.types.get(i),
              r.rows.get(i));
      decoder.decode(one).addTo(batch, one.device);
    }
    write(session, batch, r.aligned, r.devices, r.measurements);
  }

  private static TabletDecoder decoder(ClientSession session) {
    return new TabletDecoder(
        2L * session.host.settings().maxFrameSize(), session.peer.claim::needs);
  }

  private static void write(
      ClientSession session,
      WriteBatch batch,
      boolean aligned,
      List<String> devices,
      List<List<String>> measurements) {
    Database database = session.host.database();
    List<String> created = aligned ? newDevices(database, devices, measurements) : List.of();
    database.write(batch);
    if (!created.isEmpty()) {
      // Aligned series are stored like any other; the mark is only for SHOW DEVICES.
      Map<String, String> mark = new SeriesProperties().aligned(true).toMap();
      WriteBatch marks = WriteBatch.create();
      for (String path : created) {
        database.findSeries(path).ifPresent(series -> marks.alterSeries(series, mark, List.of()));
      }
      database.write(marks);
    }
  }

  /** Returns the series of the devices whose first measurement does not exist yet. */
  private static List<String> newDevices(
      Database database, List<String> devices, List<List<String>> measurements) {
    Map<String, List<String>> firstNames = new HashMap<>();
    for (int i = 0; i < devices.size(); i++) {
      firstNames.putIfAbsent(devices.get(i), measurements.get(i));
    }
    List<String> paths = new ArrayList<>();
    firstNames.forEach(
        (device, names) -> {
          if (!names.isEmpty()
              && database.findSeries(Schema.path(device, names.get(0))).isEmpty()) {
            names.stream()
                .map(name -> Schema.path(device, name))
                .filter(path -> database.findSeries(path).isEmpty())
                .forEach(paths::add);
          }
        });
    return paths;
  }
}
