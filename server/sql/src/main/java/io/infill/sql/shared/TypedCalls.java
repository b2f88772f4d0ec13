package io.infill.sql.shared;

import io.infill.engine.InfillException;
import io.infill.fill.Aggregate;
import io.infill.fill.Rows;
import io.infill.fill.Windows;
import io.infill.sql.SqlSession;
import java.util.List;

/**
 * What a client asks for without SQL, done as the matching statement would do it. Paths may have
 * wildcards and aliases. Each call follows the session's zone, role and timeout as they are then; a
 * query is cancelled through its rows.
 */
public final class TypedCalls {
  /**
   * One row of untyped values. A value is text if it is in quotes or is no number or truth value;
   * the word null writes no point.
   */
  public record TextRecord(String device, long time, List<String> names, List<String> values) {}

  private final SqlSession session;

  /** Makes calls on behalf of a session. */
  public TypedCalls(SqlSession session) {
    this.session = session;
  }

  /** Reads the stored rows in [start, end). */
  public Rows raw(List<String> paths, long start, long end) {
    throw missing();
  }

  /** Reads each series' latest point, if it is at or after a time, as SELECT LAST does. */
  public Rows last(List<String> paths, long since) {
    throw missing();
  }

  /** Computes one aggregate for each path over [from, to], both included. */
  public Rows aggregate(List<String> paths, List<Aggregate> aggregates, long from, long to) {
    throw missing();
  }

  /** Computes one aggregate for each path in each window. */
  public Rows aggregate(List<String> paths, List<Aggregate> aggregates, Windows windows) {
    throw missing();
  }

  /** Writes all the records or none, and creates the missing series as INSERT does. */
  public void insert(List<TextRecord> records, boolean aligned) {
    throw missing();
  }

  /** Deletes the points in [from, to], both included. */
  public void deleteData(List<String> paths, long from, long to) {
    throw missing();
  }

  /** Drops series; refuses if the paths match none. */
  public void deleteSeries(List<String> paths) {
    throw missing();
  }

  /** Drops storage groups; refuses if the paths match none. */
  public void deleteDatabases(List<String> paths) {
    throw missing();
  }

  private InfillException missing() {
    return new InfillException(InfillException.Kind.UNSUPPORTED, "Not yet for " + session);
  }
}
