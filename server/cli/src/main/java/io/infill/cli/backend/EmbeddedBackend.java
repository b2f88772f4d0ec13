package io.infill.cli.backend;

import io.infill.engine.Database;
import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.sql.ScriptStatement;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import io.infill.sql.table.TableColumn;
import io.infill.sql.table.Tables;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** A session on a database in this process. */
public final class EmbeddedBackend implements Backend {
  private final Database database;
  private final SqlSession session;

  /** Takes over an open database, and closes it in the end. */
  public EmbeddedBackend(Database database, ZoneId zone) {
    this.database = database;
    session = new SqlExecutor(database).newSession();
    session.setZone(zone);
  }

  @Override
  public TimePrecision precision() {
    return database.precision();
  }

  @Override
  public ZoneId zone() {
    return session.zone();
  }

  @Override
  public Optional<Rows> execute(String statement) {
    return session.execute(statement);
  }

  @Override
  public Optional<Rows> execute(ScriptStatement statement) {
    return session.execute(statement);
  }

  @Override
  public void write(List<Tablet> tablets) {
    WriteBatch batch = WriteBatch.create();
    for (Tablet tablet : tablets) {
      WriteBatch.Columns columns = batch.columns(tablet.device(), tablet.times(), tablet.rows());
      for (Tablet.Column column : tablet.columns()) {
        if (column instanceof Tablet.Bits bits) {
          columns.addBits(bits.measurement(), bits.type(), bits.bits(), bits.absent());
        } else if (column instanceof Tablet.Bytes bytes) {
          columns.addBytes(bytes.measurement(), bytes.type(), bytes.values());
        }
      }
    }
    database.write(batch);
  }

  @Override
  public void writeTable(String table, List<TableColumn> columns, Batch rows) {
    new Tables(session).write(table, columns, rows);
  }

  @Override
  public void cancel() {
    session.cancel();
  }

  @Override
  public void close() {
    database.close();
  }
}
