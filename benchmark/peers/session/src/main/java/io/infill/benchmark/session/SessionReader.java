package io.infill.benchmark.session;

import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Statements;
import org.apache.iotdb.rpc.IoTDBConnectionException;
import org.apache.iotdb.rpc.StatementExecutionException;
import org.apache.iotdb.session.Session;
import org.apache.iotdb.session.SessionDataSet;
import org.apache.iotdb.tsfile.read.common.Field;

/** Asks a server on this machine by SQL, through IoTDB's own client. */
public final class SessionReader implements Reader {
  /** IoTDB 0.12 takes the default of this client, -1, as a time that has passed. */
  private static final long NO_TIMEOUT = 0;

  private final Statements statements;
  private final Session session;

  public SessionReader(Site site, int port) throws IoTDBConnectionException {
    statements = new Statements(site);
    session = new Session("127.0.0.1", port);
    session.open(false);
  }

  @Override
  public double previous(int series, long time) throws Exception {
    return value(statements.previous(series, time));
  }

  @Override
  public double linear(int series, long time) throws Exception {
    return value(statements.linear(series, time));
  }

  @Override
  public void emptyCall() throws Exception {
    session.setTimeZone("+00:00");
  }

  /** Two round trips: one runs the query and brings the row, the other closes it. */
  private double value(String sql) throws IoTDBConnectionException, StatementExecutionException {
    SessionDataSet rows = session.executeQueryStatement(sql, NO_TIMEOUT);
    try {
      Field field = rows.hasNext() ? rows.next().getFields().get(0) : null;
      return field == null || field.getDataType() == null ? Double.NaN : field.getDoubleV();
    } finally {
      rows.closeOperationHandle();
    }
  }
}
