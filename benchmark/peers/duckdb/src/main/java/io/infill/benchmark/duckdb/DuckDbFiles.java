package io.infill.benchmark.duckdb;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** Embedded DuckDB. Rows are appended as they come, then copied to {@code sorted.readings}. */
final class DuckDbFiles {
  private final Path sorted;
  private final DuckDBConnection connection;
  private final DuckDBAppender appender;

  /** Makes a table of a device, a time and some columns. */
  DuckDbFiles(Path folder, String columns, boolean small) throws SQLException {
    sorted = folder.resolve("sorted.duckdb");
    connection = connect(folder, small);
    execute(connection, "create table readings (device integer, time bigint, " + columns + ")");
    // DuckDB syncs at each commit, so the batches share one transaction.
    connection.setAutoCommit(false);
    execute(connection, "select 1");
    appender = connection.createAppender("readings");
  }

  static DuckDBConnection connect(Path folder, boolean small) throws SQLException {
    Properties settings = new Properties();
    settings.setProperty("autoinstall_known_extensions", "false");
    settings.setProperty("autoload_known_extensions", "false");
    settings.setProperty("storage_compatibility_version", "latest");
    // The log is folded into the file once, at the end.
    settings.setProperty("checkpoint_threshold", "16GB");
    // A small file would be mostly the padding of the default 256 KiB blocks.
    if (small) {
      settings.setProperty("default_block_size", "16384");
    }
    String url = "jdbc:duckdb:" + folder.resolve("arrivals.duckdb");
    return DriverManager.getConnection(url, settings).unwrap(DuckDBConnection.class);
  }

  static void execute(DuckDBConnection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  static String quoted(Path file) {
    return "'" + file.toString().replace("'", "''") + "'";
  }

  DuckDBConnection connection() {
    return connection;
  }

  DuckDBAppender appender() {
    return appender;
  }

  void flush() throws SQLException {
    appender.close();
    connection.commit();
    connection.setAutoCommit(true);
    execute(connection, "checkpoint");
  }

  void sort(String order) throws SQLException {
    execute(connection, "attach " + quoted(sorted) + " as sorted");
    execute(connection, "create table sorted.readings as from arrivals.readings order by " + order);
    execute(connection, "checkpoint sorted");
  }

  long bytes() throws IOException {
    return Files.size(sorted);
  }

  void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new IllegalStateException("DuckDB did not close", e);
    }
  }
}
