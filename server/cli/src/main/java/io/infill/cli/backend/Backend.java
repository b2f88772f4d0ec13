package io.infill.cli.backend;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.sql.ScriptStatement;
import io.infill.sql.table.TableColumn;
import io.infill.sql.table.Tables;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/**
 * A session on a database, in this process or on a server. For one thread, except {@link #cancel}.
 * Every failure is an {@code InfillException}.
 */
public interface Backend extends AutoCloseable {
  /** Returns the unit of the database's times. */
  TimePrecision precision();

  /** Returns the session's time zone. */
  ZoneId zone();

  /** Runs one statement. A query gives rows, which must be closed before the next call. */
  Optional<Rows> execute(String statement);

  /** The same, but a syntax error gives its place in the script. */
  default Optional<Rows> execute(ScriptStatement statement) {
    try {
      return execute(statement.text());
    } catch (InfillException e) {
      throw ErrorPlaces.inScript(e, statement);
    }
  }

  /** Writes all of the tablets or none, creating the series that are missing. */
  void write(List<Tablet> tablets);

  /** Writes all of some rows to a table or none, as {@link Tables#write} does. */
  void writeTable(String table, List<TableColumn> columns, Batch rows);

  /** Makes the running statement, or the reading of its rows, fail as CANCELLED. */
  void cancel();

  @Override
  void close();
}
