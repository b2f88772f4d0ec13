package io.infill.sql;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.fill.Records;
import io.infill.fill.Rows;
import io.infill.fill.error.Refusals;
import io.infill.fill.request.Front;
import io.infill.sql.session.Caller;
import io.infill.sql.session.Session;
import io.infill.sql.syntax.Script;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings under which one user's statements run. For one thread at a time, except {@link
 * #cancel}. Results are independent of it: several may be open, and they keep the settings with
 * which they began. Every failure is an {@link InfillException}.
 */
public final class SqlSession extends Front<Session> {
  private final Session state;
  private final Dispatcher dispatcher;

  SqlSession(Dispatcher dispatcher) {
    super(dispatcher.state);
    state = dispatcher.state;
    this.dispatcher = dispatcher;
  }

  /**
   * Runs one statement, which may end in a semicolon. A change is applied whole or not at all.
   *
   * @return the rows of a query, which the caller must close; empty for any other statement
   */
  public Optional<Rows> execute(String sql) {
    return execute(new ScriptStatement(sql, 1, 1));
  }

  /** Runs a statement of a script; a {@link SyntaxError} points into the script. */
  public Optional<Rows> execute(ScriptStatement statement) {
    return run(statement, Dispatcher.Wanted.ANYTHING);
  }

  /** Runs a query. Any other statement is refused, and not run. */
  public Rows query(String sql) {
    return run(new ScriptStatement(sql, 1, 1), Dispatcher.Wanted.QUERY).orElseThrow();
  }

  /** Runs a query, and gives its rows as {@linkplain Records records}. Close the stream. */
  public <R extends Record> Stream<R> stream(String sql, Class<R> type) {
    return Records.stream(query(sql), type, database().precision());
  }

  /** Runs a statement for what it changes. A query is refused, and not run; SELECT INTO is none. */
  public void update(String sql) {
    run(new ScriptStatement(sql, 1, 1), Dispatcher.Wanted.CHANGE).ifPresent(Rows::close);
  }

  /** Prepares a statement with parameters. Mistakes show when it runs, or a query is described. */
  public PreparedSql prepare(String sql) {
    return new PreparedSql(dispatcher, sql);
  }

  private Optional<Rows> run(ScriptStatement text, Dispatcher.Wanted wanted) {
    return dispatcher.run(
        new Script(text.text(), text.line(), text.column()),
        List.of(),
        wanted,
        Dispatcher.Shortcuts.NONE);
  }

  /**
   * Returns what the latest statement warned of, such as rows that it wrote over each other. A
   * statement that failed has no warnings, and none has more than 100.
   */
  public List<String> warnings() {
    return state.warnings();
  }

  /**
   * Makes the latest query fail as CANCELLED, whether it is still starting or its rows are being
   * read. Any thread may call it. Later statements are not affected.
   */
  public void cancel() {
    dispatcher.cancel();
  }

  /** Returns the database that statements run on. */
  public Database database() {
    return state.database();
  }

  /** Returns the zone of times without an offset, and of calendar days and months. */
  public ZoneId zone() {
    return state.zone();
  }

  /** Sets the zone, and returns this session. */
  public SqlSession setZone(ZoneId zone) {
    state.setZone(zone);
    return this;
  }

  /** Returns whether statements that change anything are refused, as DENIED. */
  public boolean isReadOnly() {
    return state.isReadOnly();
  }

  /** Sets whether changes are refused, and returns this session. */
  public SqlSession setReadOnly(boolean readOnly) {
    state.setReadOnly(readOnly);
    return this;
  }

  /** Returns whether statements that name a file or folder are refused, as DENIED. */
  public boolean isRemote() {
    return state.isRemote();
  }

  /** Sets whether the statements come from the network, and returns this session. */
  public SqlSession setRemote(boolean remote) {
    state.setRemote(remote);
    return this;
  }

  /** Returns whom the session works for. */
  public Caller caller() {
    return state.caller();
  }

  /** Sets whom the session works for, and returns this session. */
  public SqlSession setCaller(Caller caller) {
    state.setCaller(caller);
    return this;
  }

  /** Returns the dialect. */
  public Dialect dialect() {
    return state.prefersTables() ? Dialect.TABLE : Dialect.TREE;
  }

  /** Sets the dialect, and returns this session. */
  public SqlSession setDialect(Dialect dialect) {
    state.setPrefersTables(dialect == Dialect.TABLE);
    return this;
  }

  /** Returns the database of tables that USE chose. */
  public Optional<String> currentDatabase() {
    return state.currentDatabase();
  }

  /** Chooses a database of tables, or none, without checking that it exists. */
  public SqlSession setCurrentDatabase(@Nullable String name) {
    state.setCurrentDatabase(name);
    return this;
  }

  /** Returns how long each query may take, in place of the setting {@code query_timeout}. */
  public Optional<Duration> timeout() {
    return state.timeout();
  }

  /** Sets how long each later query may take; null restores the setting. Returns this session. */
  public SqlSession setTimeout(@Nullable Duration timeout) {
    if (timeout != null && timeout.isNegative()) {
      throw Refusals.invalid("The timeout must not be negative, but is " + timeout);
    }
    state.setTimeout(timeout);
    return this;
  }
}
