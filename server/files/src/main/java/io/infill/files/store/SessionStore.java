package io.infill.files.store;

import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.fill.Rows;
import io.infill.fill.table.Tablet;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** A store in this process. It checks no rights: whoever has one may write. */
public class SessionStore implements SqlStore {
  private final SqlSession session;

  /** Works through a session, which stays the caller's. */
  public SessionStore(SqlSession session) {
    this.session = session;
  }

  /** Returns the session. */
  public final SqlSession session() {
    return session;
  }

  @Override
  public TimePrecision precision() {
    return session.database().precision();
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
  public void write(List<Tablet> tablets) {
    WriteBatch batch = WriteBatch.create();
    tablets.forEach(tablet -> tablet.addTo(batch, name -> name));
    session.database().write(batch);
  }

  @Override
  public void writeTable(Tablet tablet) {
    new Tables(session).write(tablet);
  }
}
