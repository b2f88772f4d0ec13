package io.infill.sql.client;

import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.Backtest;
import io.infill.fill.Fill;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.backtest.Backtester;
import io.infill.fill.request.Fronts;
import io.infill.fill.rule.Lowering;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.silence.Pulse;
import io.infill.sql.SqlSession;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/**
 * A request that is no statement, run like one: under the session's timeout, within the memory that
 * all queries share, and on the list that SHOW QUERIES and KILL QUERY reach. Safe for many threads
 * once it has its snapshot.
 */
public final class Task implements AutoCloseable {
  private final Context context;
  private final Memory memory;

  /** Starts the clock; {@code what} stands for the statement in SHOW QUERIES. */
  public Task(SqlSession session, String what) {
    context = Fronts.inner(session).newContext();
    context.list(session.caller().user(), what);
    memory = context.memory("what it lists and gathers");
  }

  /** Returns what all its queries read; the first call pins it. */
  public Snapshot snapshot() {
    return context.snapshot();
  }

  /** Fails if it has been stopped or is late. */
  public void check() {
    context.check();
  }

  /** Makes it fail at its next check. */
  public void cancel() {
    context.cancel();
  }

  /** Counts bytes that it holds until it ends, or fails it. */
  public synchronized void hold(long bytes) {
    memory.add(bytes);
  }

  /** Gives the series that match a pattern one at a time. */
  public Stream<Series> series(PathPattern pattern) {
    return context.series(pattern);
  }

  /** Starts a query, whose rows the caller must close. */
  public Rows run(Query query) {
    return Lowering.start(context, Fronts.inner(query));
  }

  /** Returns when a series should report, for one thread. */
  public Pulse pulse(Series series) {
    return Pulse.of(context, series);
  }

  /** Scores the fill methods on a series. */
  public Backtest backtest(Series series, DoubleConsumer progress) {
    return Backtester.run(context, series, Fill.estimate(), progress);
  }

  @Override
  public void close() {
    context.close();
  }
}
