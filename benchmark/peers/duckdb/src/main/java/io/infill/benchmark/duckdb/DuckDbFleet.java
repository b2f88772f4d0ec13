package io.infill.benchmark.duckdb;

import static io.infill.benchmark.duckdb.DuckDbFiles.execute;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.Events;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetQuery;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetStore;
import io.infill.benchmark.store.Reader;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBChunkedResult;
import org.duckdb.DuckDBPreparedStatement;
import org.duckdb.DuckDBReadableVector;

/** A fleet as one table of DuckDB, in which a device is a number. */
public final class DuckDbFleet implements FleetStore {
  private static final String GRID =
      """
      with averages as materialized (
          select device, time // 60000 * 60000 as bin, avg(s0) as v from sorted.readings
          where time < $1 group by all),
        grid as (
          select device, unnest(range(min(bin), %s, 60000)) as bin from averages group by device)
      select device, bin, %s as v from grid left join averages using (device, bin)
      """;

  private static final String HELD =
      GRID.formatted("$1", "last_value(v ignore nulls) over (partition by device order by bin)");

  private final FleetData data;
  private final Sensor[] sensors;
  private final DuckDbFiles files;
  private final Map<FleetQuery, DuckDBPreparedStatement> prepared = new EnumMap<>(FleetQuery.class);

  public DuckDbFleet(FleetSite site) throws SQLException {
    data = site.data();
    sensors = data.sensors().toArray(Sensor[]::new);
    String columns =
        data.sensors().stream()
            .map(sensor -> sensor.name() + " " + sensor.kind())
            .collect(Collectors.joining(", "));
    files = new DuckDbFiles(site.folder(), columns, false);
  }

  @Override
  public void write(int[] rows) throws SQLException {
    DuckDBAppender appender = files.appender();
    for (int row : rows) {
      appender.beginRow().append(data.device(row)).append(data.time(row));
      for (int sensor = 0; sensor < sensors.length; sensor++) {
        double value = data.value(row, sensor);
        if (Double.isNaN(value)) {
          appender.appendNull();
          continue;
        }
        switch (sensors[sensor].kind()) {
          case DOUBLE -> appender.append(value);
          case INT64 -> appender.append((long) value);
          case BOOLEAN -> appender.append(value != 0);
          case TEXT -> appender.append(Sensor.WORDS.get((int) value));
        }
      }
      appender.endRow();
    }
  }

  @Override
  public void flush() throws SQLException {
    files.flush();
  }

  /** Devices of one kind go together, so that the sensors that they lack take no room. */
  @Override
  public void prepare() throws SQLException {
    files.sort(
        (data.fleet().mixed() ? "device % " + FleetData.SHAPES + ", " : "") + "device, time");
  }

  @Override
  public long bytes() throws IOException {
    return files.bytes();
  }

  @Override
  public void read(int device, RowSink sink) throws SQLException {
    double[] values = new double[sensors.length];
    try (Statement statement = files.connection().createStatement();
        ResultSet rows =
            statement.executeQuery(
                "from sorted.readings where device = " + device + " order by time")) {
      while (rows.next()) {
        for (int sensor = 0; sensor < values.length; sensor++) {
          values[sensor] = Sensor.number(rows.getObject(sensor + 3));
        }
        sink.accept(rows.getLong(2), values);
      }
    }
  }

  @Override
  public Reader reader() throws SQLException {
    return new DuckDbReader(files.connection(), Sensor.DOUBLES, data.fleet().mixed());
  }

  @Override
  public void addEvents(Events events) throws SQLException {
    execute(files.connection(), "create table events (device integer, time bigint)");
    try (DuckDBAppender appender = files.connection().createAppender("events")) {
      for (int event = 0; event < events.count(); event++) {
        appender.beginRow().append(events.device(event)).append(events.time(event)).endRow();
      }
    }
  }

  @Override
  public void ask(FleetAnswer answer) throws SQLException {
    FleetQuery query = answer.query();
    DuckDBPreparedStatement statement = prepared.get(query);
    if (statement == null) {
      statement =
          files.connection().prepareStatement(sql(query)).unwrap(DuckDBPreparedStatement.class);
      prepared.put(query, statement);
    }
    switch (query) {
      case INSTANT -> statement.setLong(1, answer.instant());
      case TABLE_POINT -> {
        statement.setLong(1, answer.instant());
        statement.setInt(2, answer.device());
      }
      case MINUTES, GAPFILL, FLEET_TOTAL -> statement.setLong(1, answer.end());
      default -> {}
    }
    try (DuckDBChunkedResult result = statement.query()) {
      while (result.nextChunk()) {
        DuckDBReadableVector devices = result.chunk().vector(0);
        DuckDBReadableVector times = result.chunk().vector(query.timeColumn());
        DuckDBReadableVector values = result.chunk().vector(query.valueColumn());
        long rows = result.chunk().rowCount();
        for (long row = 0; row < rows; row++) {
          answer.add(
              query.hasDevice() ? devices.getInt(row) : 0,
              query.hasTime() ? times.getLong(row) : 0,
              values.getDouble(row, Double.NaN));
        }
      }
    }
  }

  private static String sql(FleetQuery query) {
    return switch (query) {
      case INSTANT ->
          "select device, arg_max(s0, time) from sorted.readings where time <= $1 group by device";
      case LAST -> "select device, arg_max(s0, time) from sorted.readings group by device";
      // The grid ends with the data, since fill() would extrapolate beyond them.
      case MINUTES ->
          GRID.formatted("max(bin) + 1", "fill(v) over (partition by device order by bin)");
      case TABLE_POINT ->
          "select arg_max(s0, time) from sorted.readings where device = $2 and time <= $1";
      case GAPFILL -> HELD;
      case FILTERED_SUM -> "select sum(s0 * 1.8 + s1) from sorted.readings where s2 > 24";
      case MINUTE_MAX -> "select time // 60000 * 60000, max(s0) from sorted.readings group by 1";
      case TOP_TEN -> "select device, time, s0 from sorted.readings order by s0 desc limit 10";
      case ASOF_JOIN ->
          "select e.device, e.time, f.s0 from events e asof join sorted.readings f on e.device = f.device and e.time >= f.time";
      case FLEET_TOTAL -> "select bin, sum(v) from (" + HELD + ") group by bin";
      case LAG ->
          """
          select device, sum(abs(step)) from (
            select device, s0 - lag(s0) over (partition by device order by time) as step
            from sorted.readings)
          group by device\
          """;
    };
  }

  @Override
  public void close() {
    files.close();
  }
}
