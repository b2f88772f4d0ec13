package io.infill.benchmark.duckdb;

import io.infill.benchmark.store.Lines;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import java.sql.SQLException;
import java.util.Arrays;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBChunkedResult;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBPreparedStatement;
import org.duckdb.DuckDBReadableVector;

/** Prepared statements that each give rows of a BIGINT and a DOUBLE, read a vector at a time. */
final class DuckDbReader implements Reader {
  private static final String BEFORE =
      """
      select max(time), arg_max({sensor}, time) from sorted.readings
      where device = $1 and time between $2 and $3{present}""";
  private static final String AFTER =
      """
      select min(time), arg_min({sensor}, time) from sorted.readings
      where device = $1 and time between $2 and $3{present}""";
  private static final String JOIN =
      """
      select i.position, p.{sensor} from instants i
      asof join (from sorted.readings where device = $1) p on i.time >= p.time""";

  /** The grid spans only the minutes with data, since fill() would extrapolate beyond them. */
  private static final String WINDOWS =
      """
      with averages as materialized (
        select (time - $2) // 60000 as minute, avg({sensor}) as value
        from sorted.readings where device = $1 group by 1),
      grid as (select unnest(range(min(minute), max(minute) + 1)) as minute from averages)
      select minute, fill(value) over (order by minute) from grid left join averages using (minute)""";

  /** A search tries this far first, as a narrow range lets DuckDB skip most of the device. */
  private static final long NEAR = 10 * MINUTE;

  private final DuckDBConnection connection;
  private final int sensors;
  private final boolean hasNulls;
  private final DuckDBPreparedStatement[] before;
  private final DuckDBPreparedStatement[] after;
  private final DuckDBPreparedStatement[] windows;
  private long foundTime;
  private double foundValue;

  DuckDbReader(DuckDBConnection connection, int sensors, boolean hasNulls) throws SQLException {
    this.connection = connection;
    this.sensors = sensors;
    this.hasNulls = hasNulls;
    before = prepare(BEFORE);
    after = prepare(AFTER);
    windows = prepare(WINDOWS);
  }

  @Override
  public double previous(int series, long time) throws SQLException {
    if (!find(before, series, time - NEAR, time)) {
      find(before, series, Long.MIN_VALUE, time);
    }
    return foundValue;
  }

  @Override
  public double linear(int series, long time) throws SQLException {
    double value = previous(series, time);
    if (Double.isNaN(value) || foundTime == time) {
      return value;
    }
    long beforeTime = foundTime;
    if (!find(after, series, time, time + NEAR)) {
      find(after, series, time, Long.MAX_VALUE);
    }
    return Lines.at(time, beforeTime, value, foundTime, foundValue);
  }

  @Override
  public Sweep asOf(long[] instants) throws SQLException {
    DuckDbFiles.execute(
        connection, "create or replace table instants (position bigint, time bigint)");
    try (DuckDBAppender appender = connection.createAppender("instants")) {
      for (int i = 0; i < instants.length; i++) {
        appender.beginRow().append((long) i).append(instants[i]).endRow();
      }
    }
    DuckDBPreparedStatement[] joins = prepare(JOIN);
    return (series, values) -> scatter(bind(joins, series), values);
  }

  @Override
  public void windows(int series, long start, double[] averages) throws SQLException {
    DuckDBPreparedStatement query = bind(windows, series);
    query.setLong(2, start);
    scatter(query, averages);
  }

  private boolean find(DuckDBPreparedStatement[] queries, int series, long from, long to)
      throws SQLException {
    DuckDBPreparedStatement query = bind(queries, series);
    query.setLong(2, from);
    query.setLong(3, to);
    try (DuckDBChunkedResult result = query.query()) {
      while (result.nextChunk()) {
        foundTime = result.chunk().vector(0).getLong(0, 0);
        foundValue = result.chunk().vector(1).getDouble(0, Double.NaN);
      }
    }
    return !Double.isNaN(foundValue);
  }

  /** Rows name their own position, which spares DuckDB a sort. */
  private static void scatter(DuckDBPreparedStatement query, double[] values) throws SQLException {
    Arrays.fill(values, Double.NaN);
    try (DuckDBChunkedResult result = query.query()) {
      while (result.nextChunk()) {
        DuckDBReadableVector positions = result.chunk().vector(0);
        DuckDBReadableVector numbers = result.chunk().vector(1);
        long rows = result.chunk().rowCount();
        for (long row = 0; row < rows; row++) {
          values[(int) positions.getLong(row)] = numbers.getDouble(row, Double.NaN);
        }
      }
    }
  }

  private DuckDBPreparedStatement bind(DuckDBPreparedStatement[] queries, int series)
      throws SQLException {
    DuckDBPreparedStatement query = queries[series % sensors];
    query.setInt(1, series / sensors);
    return query;
  }

  private DuckDBPreparedStatement[] prepare(String template) throws SQLException {
    DuckDBPreparedStatement[] queries = new DuckDBPreparedStatement[sensors];
    for (int sensor = 0; sensor < queries.length; sensor++) {
      String sql =
          template
              .replace("{present}", hasNulls ? " and {sensor} is not null" : "")
              .replace("{sensor}", Site.sensorName(sensor));
      queries[sensor] = connection.prepareStatement(sql).unwrap(DuckDBPreparedStatement.class);
    }
    return queries;
  }
}
