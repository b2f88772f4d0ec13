package io.infill.benchmark.duckdb;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Store;
import java.io.IOException;
import java.sql.SQLException;
import java.util.StringJoiner;
import org.duckdb.DuckDBAppender;

/** The plant as one table of DuckDB, sorted by device and time for the queries. */
public final class DuckDbStore implements Store {
  private final Site site;
  private final DuckDbFiles files;

  public DuckDbStore(Site site) throws SQLException {
    this.site = site;
    StringJoiner columns = new StringJoiner(", ");
    for (int sensor = 0; sensor < site.sensors(); sensor++) {
      columns.add(Site.sensorName(sensor) + " double");
    }
    files = new DuckDbFiles(site.folder(), columns.toString(), site.state() == State.CSV);
  }

  @Override
  public void write(Rows batch) throws SQLException {
    DuckDBAppender appender = files.appender();
    long[] times = batch.times();
    for (int i = 0; i < times.length; i++) {
      appender.beginRow().append(batch.device()).append(times[i]);
      for (int sensor = 0; sensor < batch.sensors(); sensor++) {
        appender.append(batch.values(sensor)[i]);
      }
      appender.endRow();
    }
  }

  @Override
  public void flush() throws SQLException {
    files.flush();
  }

  @Override
  public void prepare() throws SQLException {
    files.sort("device, time");
  }

  @Override
  public long bytes() throws IOException {
    return files.bytes();
  }

  @Override
  public Reader reader() throws SQLException {
    return new DuckDbReader(files.connection(), site.sensors(), false);
  }

  @Override
  public void close() {
    files.close();
  }
}
