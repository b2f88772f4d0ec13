package io.infill.files.store;

import io.infill.engine.TimePrecision;
import io.infill.fill.Rows;
import io.infill.fill.table.Tablet;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** A session on a database, in this process or on a server. Each failure is an InfillException. */
public interface SqlStore {
  /** Returns the unit of the database's times. */
  TimePrecision precision();

  /** Returns the session's time zone. */
  ZoneId zone();

  /** Runs one statement. A query gives rows, which must be closed before the next call. */
  Optional<Rows> execute(String statement);

  /** Writes all of the tablets or none, creating the series that are missing. */
  void write(List<Tablet> tablets);

  /** Writes all of some rows to a table or none, as {@link Tables#write} does. */
  void writeTable(Tablet tablet);
}
