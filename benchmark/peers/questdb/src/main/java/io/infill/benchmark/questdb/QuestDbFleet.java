package io.infill.benchmark.questdb;

import static io.infill.benchmark.questdb.QuestDbEngine.MICROS;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.Events;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetStore;
import io.infill.benchmark.store.Folders;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.questdb.ServerMain;
import io.questdb.cairo.CairoEngine;
import io.questdb.cairo.TableWriter;
import io.questdb.cairo.TableWriterAPI;
import io.questdb.griffin.SqlException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A fleet as one WAL table of QuestDB, in which a device is a symbol. */
public final class QuestDbFleet implements FleetStore {
  private final FleetSite site;
  private final FleetData data;
  private final Sensor[] sensors;
  private final String[] devices;
  private final @Nullable ServerMain server;
  private final CairoEngine engine;
  private @Nullable TableWriterAPI writer;
  private @Nullable QuestDbQueries queries;

  public QuestDbFleet(FleetSite site) throws SqlException, IOException {
    this.site = site;
    data = site.data();
    sensors = data.sensors().toArray(Sensor[]::new);
    devices = new String[data.devices()];
    Arrays.setAll(devices, Site::deviceName);
    server = site.way() == FleetSite.Way.LINES ? QuestDbEngine.serve(site.folder()) : null;
    engine = server == null ? QuestDbEngine.open(site.folder()) : server.getEngine();
    StringJoiner columns = new StringJoiner(", ");
    for (Sensor sensor : sensors) {
      // Its BOOLEAN has no null.
      String type =
          switch (sensor.kind()) {
            case DOUBLE -> "double";
            case INT64 -> "long";
            case BOOLEAN -> "int";
            case TEXT -> "symbol";
          };
      columns.add(sensor.name() + " " + type);
    }
    engine.execute(
        "create table fleet (ts timestamp, device symbol capacity %s, %s) timestamp(ts) partition by day wal"
            .formatted(devices.length * 2, columns));
  }

  @Override
  public void write(int[] rows) {
    if (writer == null) {
      writer = engine.getTableWriterAPI("fleet", "benchmark");
    }
    for (int each : rows) {
      TableWriter.Row row = writer.newRow(data.time(each) * MICROS);
      row.putSym(1, devices[data.device(each)]);
      for (int sensor = 0; sensor < sensors.length; sensor++) {
        double value = data.value(each, sensor);
        if (!Double.isNaN(value)) {
          switch (sensors[sensor].kind()) {
            case DOUBLE -> row.putDouble(sensor + 2, value);
            case INT64 -> row.putLong(sensor + 2, (long) value);
            case BOOLEAN -> row.putInt(sensor + 2, (int) value);
            case TEXT -> row.putSym(sensor + 2, Sensor.WORDS.get((int) value));
          }
        }
      }
      row.append();
    }
    writer.commit();
  }

  @Override
  public void flush() {
    QuestDbEngine.applyLog(engine);
  }

  /**
   * The index is made after the load. Closing the writers cuts the files down to what they hold.
   */
  @Override
  public void prepare() throws SqlException {
    closeWriter();
    engine.execute("alter table fleet alter column device add index");
    flush();
    engine.releaseInactive();
  }

  @Override
  public long bytes() throws IOException {
    return Folders.bytes(site.folder(), name -> name.matches("fleet~\\d+/\\d{4}-[^/]*/.*\\.d"));
  }

  @Override
  public void read(int device, RowSink sink) throws SqlException {
    queries().read(devices[device], sensors, sink);
  }

  @Override
  public Reader reader() throws SqlException {
    return queries().reader(devices, data.fleet().mixed());
  }

  @Override
  public void addEvents(Events events) throws SqlException {
    engine.execute(
        "create table events (ts timestamp, device symbol capacity %s) timestamp(ts) partition by none"
            .formatted(devices.length * 2));
    try (TableWriterAPI table = engine.getTableWriterAPI("events", "benchmark")) {
      for (int event = 0; event < events.count(); event++) {
        TableWriter.Row row = table.newRow(events.time(event) * MICROS);
        row.putSym(1, devices[events.device(event)]);
        row.append();
      }
      table.commit();
    }
  }

  @Override
  public void ask(FleetAnswer answer) throws SqlException {
    queries().ask(answer, devices[answer.device()]);
  }

  @Override
  public int serve() {
    return Objects.requireNonNull(server).getHttpServerPort();
  }

  @Override
  public void close() {
    if (queries != null) {
      queries.close();
    }
    closeWriter();
    if (server == null) {
      engine.close();
    } else {
      server.close();
    }
  }

  private QuestDbQueries queries() {
    if (queries == null) {
      queries = new QuestDbQueries(engine);
    }
    return queries;
  }

  private void closeWriter() {
    if (writer != null) {
      writer.close();
      writer = null;
    }
  }
}
