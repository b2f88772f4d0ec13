package io.infill.cli.backend;

import io.infill.engine.Database;
import io.infill.files.store.SessionStore;
import io.infill.fill.Rows;
import io.infill.sql.ScriptStatement;
import io.infill.sql.SqlExecutor;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** A session on a database in this process. */
public final class EmbeddedBackend extends SessionStore implements Backend {
  /** Takes over an open database, and closes it in the end. */
  public EmbeddedBackend(Database database, ZoneId zone) {
    super(new SqlExecutor(database).newSession().setZone(zone));
  }

  @Override
  public Optional<Rows> execute(ScriptStatement statement) {
    return session().execute(statement);
  }

  @Override
  public List<String> warnings() {
    return session().warnings();
  }

  @Override
  public void cancel() {
    session().cancel();
  }

  @Override
  public void close() {
    session().database().close();
  }
}
