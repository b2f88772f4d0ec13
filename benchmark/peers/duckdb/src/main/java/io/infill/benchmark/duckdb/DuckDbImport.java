package io.infill.benchmark.duckdb;

import static io.infill.benchmark.duckdb.DuckDbFiles.execute;

import io.infill.benchmark.plan.Job;
import io.infill.benchmark.store.Importer;
import java.nio.file.Path;
import java.sql.SQLException;
import org.duckdb.DuckDBChunkedResult;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBPreparedStatement;
import org.duckdb.DuckDBReadableVector;

/** {@code read_csv} into a table, on all cores and with no limit on memory. */
public final class DuckDbImport implements Importer {
  /** Loads the native library, which is then not timed. */
  public DuckDbImport(Job job) throws SQLException {
    DuckDbFiles.connect(job.scratch(), false).close();
  }

  @Override
  public void load(Path csv, Path folder) throws SQLException {
    try (DuckDBConnection connection = DuckDbFiles.connect(folder, false)) {
      execute(connection, "create table logbook as from read_csv(" + DuckDbFiles.quoted(csv) + ")");
      execute(connection, "checkpoint");
    }
  }

  @Override
  public void read(Path folder, String column, PointSink sink) throws SQLException {
    String sql = "select epoch_ms(time), " + column + " from logbook";
    try (DuckDBConnection connection = DuckDbFiles.connect(folder, false);
        DuckDBChunkedResult result =
            connection.prepareStatement(sql).unwrap(DuckDBPreparedStatement.class).query()) {
      while (result.nextChunk()) {
        DuckDBReadableVector times = result.chunk().vector(0);
        DuckDBReadableVector values = result.chunk().vector(1);
        long rows = result.chunk().rowCount();
        for (long row = 0; row < rows; row++) {
          sink.accept(times.getLong(row), values.getDouble(row));
        }
      }
    }
  }
}
