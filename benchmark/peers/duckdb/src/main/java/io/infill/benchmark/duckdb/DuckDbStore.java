package io.infill.benchmark.duckdb;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import java.util.StringJoiner;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/**
 * Embedded DuckDB. Rows are appended as they come, then copied to a file sorted by device and time.
 */
public final class DuckDbStore implements Store {
  private final Site site;
  private final Path sorted;
  private final DuckDBConnection connection;
  private final DuckDBAppender appender;

  public DuckDbStore(Site site) throws SQLException {
    this.site = site;
    sorted = site.folder().resolve("sorted.duckdb");
    Properties settings = new Properties();
    settings.setProperty("autoinstall_known_extensions", "false");
    settings.setProperty("autoload_known_extensions", "false");
    settings.setProperty("storage_compatibility_version", "latest");
    // The log is folded into the file once, at the end.
    settings.setProperty("checkpoint_threshold", "16GB");
    // A small file would be mostly the padding of the default 256 KiB blocks.
    if (site.state() == State.CSV) {
      settings.setProperty("default_block_size", "16384");
    }
    String url = "jdbc:duckdb:" + site.folder().resolve("arrivals.duckdb");
    connection = DriverManager.getConnection(url, settings).unwrap(DuckDBConnection.class);
    StringJoiner columns = new StringJoiner(", ", "(device integer, time bigint, ", ")");
    for (int sensor = 0; sensor < site.sensors(); sensor++) {
      columns.add(Site.sensorName(sensor) + " double");
    }
    execute(connection, "create table plant " + columns);
    // DuckDB syncs at each commit, so the batches share one transaction.
    connection.setAutoCommit(false);
    execute(connection, "select 1");
    appender = connection.createAppender("plant");
  }

  static void execute(DuckDBConnection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @Override
  public void write(Rows batch) throws SQLException {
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
    appender.close();
    connection.commit();
    connection.setAutoCommit(true);
    execute(connection, "checkpoint");
  }

  @Override
  public void prepare() throws SQLException {
    execute(connection, "attach '" + sorted.toString().replace("'", "''") + "' as sorted");
    execute(connection, "create table sorted.plant as from arrivals.plant order by device, time");
    execute(connection, "checkpoint sorted");
  }

  @Override
  public long bytes() throws IOException {
    return Files.size(sorted);
  }

  @Override
  public Reader reader() throws SQLException {
    return new DuckDbReader(connection, site);
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new IllegalStateException("DuckDB did not close", e);
    }
  }
}
