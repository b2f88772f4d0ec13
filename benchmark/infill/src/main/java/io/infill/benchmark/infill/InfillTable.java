package io.infill.benchmark.infill;

import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.Events;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetQuery;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetStore;
import io.infill.benchmark.store.Reader;
import io.infill.engine.Settings;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import java.io.IOException;
import java.util.StringJoiner;

/** A fleet as one table, written and asked by embedded SQL. */
public final class InfillTable implements FleetStore {
  private final FleetSite site;
  private final Inserts inserts;
  private final InfillFolder folder;

  public InfillTable(FleetSite site) {
    this.site = site;
    inserts = new Inserts(site.data());
    folder = new InfillFolder(site.folder(), Settings.defaults());
    String fields = (inserts.columns() + ",").replace(",", " double field,");
    folder.session().execute("create database " + FleetSite.DATABASE);
    folder.session().execute("use " + FleetSite.DATABASE);
    folder
        .session()
        .execute("create table fleet (time timestamp time, " + fields + " device string tag)");
  }

  @Override
  public void write(int[] rows) {
    int step = site.way() == FleetSite.Way.TABLE_BATCHES ? rows.length : 1;
    for (int from = 0; from < rows.length; from += step) {
      folder.session().execute(inserts.intoTable(rows, from, from + step));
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
    String sql =
        "select time, %s from fleet where device = 'd%s'".formatted(inserts.columns(), device);
    double[] values = new double[Sensor.DOUBLES];
    try (Rows rows = folder.session().query(sql)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          for (int sensor = 0; sensor < values.length; sensor++) {
            values[sensor] = InfillFleet.number(batch.column(sensor + 1), row);
          }
          sink.accept(batch.column(0).getLong(row), values);
        }
      }
    }
  }

  @Override
  public Reader reader() {
    throw new UnsupportedOperationException("A table is asked by SQL");
  }

  @Override
  public void addEvents(Events events) {
    folder.session().execute("create table events (time timestamp time, device string tag)");
    StringJoiner sql = new StringJoiner(", ", "insert into events (time, device) values ", "");
    for (int event = 0; event < events.count(); event++) {
      sql.add("(" + events.time(event) + ", 'd" + events.device(event) + "')");
    }
    folder.session().execute(sql.toString());
    prepare();
  }

  @Override
  public void ask(FleetAnswer answer) {
    FleetQuery query = answer.query();
    try (Rows rows = folder.session().query(sql(answer))) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          answer.add(
              query.hasDevice() ? FleetSite.deviceIn(batch.column(0).bytes(row)) : 0,
              query.hasTime() ? batch.column(query.timeColumn()).getLong(row) : 0,
              InfillFleet.number(batch.column(query.valueColumn()), row));
        }
      }
    }
  }

  private static String sql(FleetAnswer answer) {
    return switch (answer.query()) {
      case TABLE_POINT ->
          "select s0 from fleet where device = 'd"
              + answer.device()
              + "' and time <= "
              + answer.instant()
              + " order by time desc limit 1";
      case GAPFILL -> gapfill(answer);
      case FILTERED_SUM -> "select sum(s0 * 1.8 + s1) from fleet where s2 > 24";
      case MINUTE_MAX -> "select date_bin(1m, time) as bin, max(s0) from fleet group by bin";
      case TOP_TEN -> "select device, time, s0 from fleet order by s0 desc limit 10";
      case ASOF_JOIN ->
          "select e.device, e.time, f.s0 from events e asof join fleet f on e.device = f.device and e.time >= f.time";
      case FLEET_TOTAL -> "select bin, sum(v) from (" + gapfill(answer) + ") group by bin";
      case LAG ->
          """
          select device, sum(abs(step)) from (
            select device, s0 - lag(s0) over (partition by device order by time) as step from fleet)
          group by device\
          """;
      case INSTANT, LAST, MINUTES -> throw new IllegalArgumentException("Paths are asked this");
    };
  }

  private static String gapfill(FleetAnswer answer) {
    return """
        select device, date_bin_gapfill(1m, time) as bin, locf(avg(s0)) as v from fleet
        where time >= %s and time < %s group by device, bin\
        """
        .formatted(answer.start(), answer.end());
  }

  @Override
  public int serve() {
    return site.way() == FleetSite.Way.LINES ? folder.serveHttp() : folder.serve();
  }

  @Override
  public void close() {
    folder.close();
  }
}
