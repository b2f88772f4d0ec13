package io.infill.benchmark.infill;

import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Statements;
import io.infill.engine.Database;
import io.infill.fill.Rows;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;

/** Embedded SQL. Each query is new text, with its time written into it. */
final class SqlReader implements Reader {
  private final SqlSession session;
  private final Statements statements;
  private final Reader typed;
  private final double[] one = new double[1];

  SqlReader(Database database, Site site) {
    session = new SqlExecutor(database).newSession();
    statements = new Statements(site);
    typed = new TypedReader(database, site);
  }

  @Override
  public double previous(int series, long time) {
    return query(statements.previous(series, time), one)[0];
  }

  @Override
  public double linear(int series, long time) {
    return query(statements.linear(series, time), one)[0];
  }

  /** Is not timed through SQL, and serves only to check that every point is there. */
  @Override
  public Sweep asOf(long[] instants) throws Exception {
    return typed.asOf(instants);
  }

  @Override
  public void windows(int series, long start, double[] averages) {
    query(statements.averages(series, start, averages.length) + " fill(linear)", averages);
  }

  private double[] query(String sql, double[] values) {
    try (Rows rows = session.query(sql)) {
      TypedReader.copy(rows, values);
    }
    return values;
  }
}
