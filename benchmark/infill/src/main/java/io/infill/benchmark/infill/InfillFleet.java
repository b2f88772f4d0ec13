package io.infill.benchmark.infill;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetQuery;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.InspectableFleet;
import io.infill.benchmark.store.Method;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Statements;
import io.infill.engine.DataType;
import io.infill.engine.DatabaseStats;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** A fleet on paths, with the default settings. Its series are created by their first writes. */
public final class InfillFleet implements InspectableFleet {
  private static final int LEAST_MEMORY = 16 << 10;

  private final FleetSite site;
  private final FleetData data;
  private final Sensor[] sensors;
  private final String[] devices;
  private final Inserts inserts;
  private final InfillFolder folder;

  public InfillFleet(FleetSite site) {
    this.site = site;
    data = site.data();
    sensors = data.sensors().toArray(Sensor[]::new);
    devices = site.devicePaths();
    inserts = new Inserts(data);
    folder = new InfillFolder(site.folder(), Settings.defaults());
  }

  @Override
  public void write(int[] rows) {
    switch (site.way()) {
      case BATCHES -> write(rows, 0, rows.length);
      case ROWS -> {
        for (int i = 0; i < rows.length; i++) {
          write(rows, i, i + 1);
        }
      }
      default -> {
        for (int row : rows) {
          folder.session().execute(inserts.intoDevice(devices[data.device(row)], row));
        }
      }
    }
  }

  private void write(int[] rows, int from, int to) {
    WriteBatch batch = WriteBatch.create();
    for (int i = from; i < to; i++) {
      WriteBatch.Row row = batch.row(devices[data.device(rows[i])], data.time(rows[i]));
      for (int sensor = 0; sensor < sensors.length; sensor++) {
        double value = data.value(rows[i], sensor);
        if (!Double.isNaN(value)) {
          add(row, sensors[sensor], value);
        }
      }
    }
    folder.database().write(batch);
  }

  private static void add(WriteBatch.Row row, Sensor sensor, double value) {
    switch (sensor.kind()) {
      case DOUBLE -> row.add(sensor.name(), value);
      case INT64 -> row.add(sensor.name(), (long) value);
      case BOOLEAN -> row.add(sensor.name(), value != 0);
      case TEXT -> row.add(sensor.name(), Sensor.WORDS.get((int) value));
    }
  }

  @Override
  public void flush() {
    folder.database().flush();
  }

  @Override
  public void prepare() {
    folder.database().compact();
  }

  @Override
  public long bytes() throws IOException {
    return folder.bytes();
  }

  @Override
  public void read(int device, RowSink sink) {
    List<Series> found = new ArrayList<>();
    int[] sensorOf = new int[sensors.length];
    for (int sensor = 0; sensor < sensors.length; sensor++) {
      sensorOf[found.size()] = sensor;
      folder
          .database()
          .findSeries(devices[device] + "." + sensors[sensor].name())
          .ifPresent(found::add);
    }
    if (found.isEmpty()) {
      return;
    }
    double[] values = new double[sensors.length];
    Arrays.fill(values, Double.NaN);
    Query all = Query.select(found.toArray(Series[]::new));
    try (Rows rows = new FillQueryExecutor(folder.database()).run(all)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          for (int column = 0; column < found.size(); column++) {
            values[sensorOf[column]] = number(batch.column(column), row);
          }
          sink.accept(batch.time(row), values);
        }
      }
    }
  }

  static double number(Cells cells, int row) {
    if (cells.isNull(row)) {
      return Double.NaN;
    }
    return switch (cells.type()) {
      case BOOLEAN, TEXT -> Sensor.number(cells.get(row));
      default -> cells.getDouble(row);
    };
  }

  @Override
  public Reader reader() {
    Series[] handles = new Series[devices.length * Sensor.DOUBLES];
    for (int series = 0; series < handles.length; series++) {
      if (data.hasSensor(series / Sensor.DOUBLES, series % Sensor.DOUBLES)) {
        handles[series] = folder.database().series(path(series));
      }
    }
    return new TypedReader(folder.database(), handles);
  }

  /** Each result has the columns of the time, the device or series, and the value. */
  @Override
  public void ask(FleetAnswer answer) {
    String sql = Statements.ofFleet(answer);
    boolean last = answer.query() == FleetQuery.LAST;
    sql += answer.query() == FleetQuery.MINUTES ? " fill(linear)" : "";
    try (Rows rows = folder.session().query(last ? sql : sql + " align by device")) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        Cells values = batch.column(1);
        for (int row = 0; row < batch.size(); row++) {
          double value = last ? Double.parseDouble(values.getString(row)) : number(values, row);
          answer.add(FleetSite.deviceIn(batch.column(0).bytes(row)), batch.time(row), value);
        }
      }
    }
  }

  @Override
  public int serve() {
    return folder.serve();
  }

  @Override
  public void reopen(OptionalLong memory) {
    Settings settings = Settings.defaults();
    folder.reopen(
        memory.isEmpty()
            ? settings
            : settings.with("memory", Long.toString(Math.max(LEAST_MEMORY, memory.getAsLong()))));
  }

  @Override
  public double linear(int series, long time) {
    Sample sample =
        new FillQueryExecutor(folder.database()).fill(path(series), time, Fill.linear());
    return sample.isNull() ? Double.NaN : sample.getDouble();
  }

  @Override
  public long filesUnpacked(int series, long time) {
    return TypedReader.filesUnpacked(folder.database(), path(series), Method.LINEAR, time);
  }

  @Override
  public long bytesWritten() {
    DatabaseStats stats = folder.database().stats();
    return stats.bytesFlushed() + stats.bytesCompacted();
  }

  @Override
  public void addSeries() {
    folder
        .database()
        .write(WriteBatch.create().createSeries(FleetSite.GROUP + ".added.x", DataType.DOUBLE));
    flush();
  }

  @Override
  public void close() {
    folder.close();
  }

  private String path(int series) {
    return devices[series / Sensor.DOUBLES] + "." + sensors[series % Sensor.DOUBLES].name();
  }
}
