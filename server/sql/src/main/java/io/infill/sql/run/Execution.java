package io.infill.sql.run;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.sql.SqlSession;
import io.infill.sql.syntax.Literals;
import java.time.Duration;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** One run of one statement. All the queries that it makes share a deadline and a cancel flag. */
public final class Execution {
  private final SqlSession session;
  private final FillQueryExecutor queries;
  private final ZoneId zone;
  private final Literals literals;
  private final @Nullable Duration timeout;
  private final long startNanos;
  private volatile boolean cancelled;
  private boolean counted;
  private boolean queried;

  /** Starts the clock, with the session's settings as they are now. */
  public Execution(SqlSession session, FillQueryExecutor queries) {
    this.session = session;
    this.queries = queries;
    zone = session.zone();
    literals = new Literals(session.database(), zone);
    timeout = session.timeout().orElse(session.database().settings().queryTimeout().orElse(null));
    startNanos = timeout == null ? 0 : System.nanoTime();
  }

  public SqlSession session() {
    return session;
  }

  public Database database() {
    return session.database();
  }

  public ZoneId zone() {
    return zone;
  }

  public Literals literals() {
    return literals;
  }

  /** Stops the statement's queries. Any thread may call it. */
  public void cancel() {
    cancelled = true;
  }

  /** Makes the queries count what they read. */
  public void countCosts() {
    counted = true;
  }

  /** Starts a query; it may be called after the statement has returned its rows. */
  public Rows query(Query query, Snapshot snapshot) {
    Query limited = query.cancelWhen(() -> cancelled);
    if (timeout != null) {
      // The first query gets the whole time, so that its refusal names the limit that was set.
      limited = limited.timeout(queried ? remaining(timeout) : timeout);
    }
    queried = true;
    return queries.run(counted ? limited.counted() : limited, snapshot);
  }

  /** Fails if the statement was cancelled or its time is up. Long loops outside a query call it. */
  public void check() {
    if (cancelled) {
      throw new InfillException(InfillException.Kind.CANCELLED, "The query was cancelled");
    }
    if (timeout != null) {
      remaining(timeout);
    }
  }

  /** Refuses a session that may not change anything. */
  public void requireWriter() {
    if (session.isReadOnly()) {
      throw new InfillException(
          InfillException.Kind.DENIED, "This session is read-only, and may not change anything");
    }
  }

  private Duration remaining(Duration allowed) {
    Duration left = allowed.minusNanos(System.nanoTime() - startNanos);
    if (left.isNegative()) {
      throw new InfillException(
          InfillException.Kind.TIMEOUT,
          "The query timed out: it passed its timeout of " + allowed.toMillis() + " ms");
    }
    return left;
  }
}
