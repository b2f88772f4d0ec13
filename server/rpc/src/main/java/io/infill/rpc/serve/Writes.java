package io.infill.rpc.serve;

import static io.infill.rpc.serve.SchemaCalls.requireSameSize;
import static java.util.Collections.nCopies;

import io.infill.fill.table.Tablet;
import io.infill.rpc.idl.DeviceTextRecordsRequest;
import io.infill.rpc.idl.RecordRequest;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TabletsRequest;
import io.infill.rpc.idl.TextRecordRequest;
import io.infill.rpc.idl.TextRecordsRequest;
import io.infill.rpc.tablet.PackedRecord;
import io.infill.rpc.tablet.RecordBatches;
import io.infill.rpc.tablet.TabletDecoder;
import io.infill.service.write.Ingest;
import io.infill.service.write.TabletPoints;
import io.infill.service.write.WriteFailures;
import io.infill.sql.client.TypedCalls.TextRecord;
import java.util.ArrayList;
import java.util.List;

/** The calls that insert points. Each returns what {@link Ingest} left out. */
final class Writes {
  private Writes() {}

  static WriteFailures record(ClientSession session, RecordRequest r) {
    PackedRecord record = new PackedRecord(r.device, r.time, plain(r.measurements), r.values);
    return session.ingest.write(List.of(record), r.aligned);
  }

  static WriteFailures records(ClientSession session, RecordBatches records) {
    return session.ingest.write(records.rows(), records.aligned());
  }

  static WriteFailures textRecord(ClientSession session, TextRecordRequest r) {
    return texts(session, List.of(text(r.device, r.time, r.measurements, r.values)), r.aligned);
  }

  static WriteFailures deviceTextRecords(ClientSession session, DeviceTextRecordsRequest r) {
    List<String> devices = nCopies(r.times.size(), r.device);
    return textRecords(
        session,
        new TextRecordsRequest(r.sessionId, devices, r.measurements, r.values, r.times)
            .setAligned(r.aligned));
  }

  static WriteFailures textRecords(ClientSession session, TextRecordsRequest r) {
    requireSameSize(r.devices, r.measurements, r.values, r.times);
    List<TextRecord> records = new ArrayList<>();
    for (int i = 0; i < r.devices.size(); i++) {
      records.add(text(r.devices.get(i), r.times.get(i), r.measurements.get(i), r.values.get(i)));
    }
    return texts(session, records, r.aligned);
  }

  private static TextRecord text(
      String device, long time, List<String> names, List<String> values) {
    requireSameSize(names, values);
    return new TextRecord(device, time, plain(names), values);
  }

  private static WriteFailures texts(
      ClientSession session, List<TextRecord> records, boolean aligned) {
    return session.ingest.writeTexts(records, aligned, session.typed);
  }

  private static List<String> plain(List<String> measurements) {
    measurements.replaceAll(Ingest::measurement);
    return measurements;
  }

  static WriteFailures tablet(ClientSession session, TabletRequest r) {
    if (!r.toTable) {
      return session.ingest.write(List.of(new TabletPoints(decoder(session).decode(r))), r.aligned);
    }
    List<Byte> categories = r.isSetCategories() ? r.categories : List.of();
    requireSameSize(r.measurements, r.types, categories);
    Tablet tablet = decoder(session).decode(r);
    // IoTDB's clients name a table of their session's database; ours may name the database too.
    if (tablet.size() > 0 && (session.isOurs || session.sql.currentDatabase().isEmpty())) {
      session.tables.write(tablet);
    } else if (tablet.size() > 0) {
      session.tables.writeNamed(tablet);
    }
    return new WriteFailures();
  }

  static WriteFailures tablets(ClientSession session, TabletsRequest r) {
    requireSameSize(r.devices, r.measurements, r.values, r.times, r.types, r.rows);
    TabletDecoder decoder = decoder(session);
    List<Tablet> tablets = new ArrayList<>();
    for (int i = 0; i < r.devices.size(); i++) {
      tablets.add(
          decoder.decode(
              new TabletRequest(
                  r.sessionId,
                  r.devices.get(i),
                  r.measurements.get(i),
                  r.values.get(i),
                  r.times.get(i),
                  r.types.get(i),
                  r.rows.get(i))));
    }
    return session.ingest.write(tablets.stream().map(TabletPoints::new).toList(), r.aligned);
  }

  private static TabletDecoder decoder(ClientSession session) {
    return new TabletDecoder(2L * session.host.settings().maxFrameSize(), session.peer.claim::work);
  }
}
