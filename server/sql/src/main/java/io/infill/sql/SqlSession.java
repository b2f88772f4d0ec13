package io.infill.sql;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Rows;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Refusals;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The settings under which one user's statements run. For one thread at a time, except {@link
 * #cancel}. Results are independent of it: several may be open, and they keep the settings with
 * which they began. Every failure is an {@link InfillException}.
 */
public final class SqlSession {
  private final Database database;
  private final FillQueryExecutor queries;
  private final Router router;
  private ZoneId zone = ZoneOffset.UTC;
  private boolean readOnly;
  private boolean remote;
  private Caller caller = new Caller() {};
  private Dialect dialect = Dialect.TREE;
  private @Nullable String currentDatabase;
  private @Nullable Duration timeout;
  private volatile @Nullable Execution latest;

  SqlSession(Database database, FillQueryExecutor queries, Router router) {
    this.database = database;
    this.queries = queries;
    this.router = router;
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
    return run(statement, true);
  }

  /** Runs a query. Any other statement is refused, and not run. */
  public Rows query(String sql) {
    return run(new ScriptStatement(sql, 1, 1), false).orElseThrow();
  }

  private Optional<Rows> run(ScriptStatement text, boolean mayChange) {
    Execution run = new Execution(this, queries);
    latest = run;
    // After USE, SHOW DATABASES means those of tables.
    Router.Parsed parsed = router.parse(text, currentDatabase == null ? dialect : Dialect.TABLE);
    Arguments args = new Arguments(parsed.tokens(), run.literals());
    if (parsed.statement() instanceof Statement.Read query) {
      return Optional.of(query.read(run, args));
    }
    if (!mayChange) {
      throw Refusals.invalid("A query was expected, but this statement gives no rows");
    }
    Statement.Change change = (Statement.Change) parsed.statement();
    if (change.writes()) {
      run.requireWriter();
    }
    change.apply(run, args);
    return Optional.empty();
  }

  /**
   * Makes the latest query fail as CANCELLED, whether it is still starting or its rows are being
   * read. Any thread may call it. Later statements are not affected.
   */
  public void cancel() {
    Execution run = latest;
    if (run != null) {
      run.cancel();
    }
  }

  /** Returns the database that statements run on. */
  public Database database() {
    return database;
  }

  /** Returns the zone of times without an offset, and of calendar days and months. */
  public ZoneId zone() {
    return zone;
  }

  /** Sets the zone, and returns this session. */
  public SqlSession setZone(ZoneId zone) {
    this.zone = zone;
    return this;
  }

  /** Returns whether statements that change anything are refused, as DENIED. */
  public boolean isReadOnly() {
    return readOnly;
  }

  /** Sets whether changes are refused, and returns this session. */
  public SqlSession setReadOnly(boolean readOnly) {
    this.readOnly = readOnly;
    return this;
  }

  /** Returns whether statements that name a file or folder are refused, as DENIED. */
  public boolean isRemote() {
    return remote;
  }

  /** Sets whether the statements come from the network, and returns this session. */
  public SqlSession setRemote(boolean remote) {
    this.remote = remote;
    return this;
  }

  /** Returns whom the session works for. */
  public Caller caller() {
    return caller;
  }

  /** Sets whom the session works for, and returns this session. */
  public SqlSession setCaller(Caller caller) {
    this.caller = caller;
    return this;
  }

  /** Returns the dialect. */
  public Dialect dialect() {
    return dialect;
  }

  /** Sets the dialect, and returns this session. */
  public SqlSession setDialect(Dialect dialect) {
    this.dialect = dialect;
    return this;
  }

  /** Returns the database of tables that USE chose. */
  public Optional<String> currentDatabase() {
    return Optional.ofNullable(currentDatabase);
  }

  /** Chooses a database of tables, or none, without checking that it exists. */
  public SqlSession setCurrentDatabase(@Nullable String name) {
    this.currentDatabase = name;
    return this;
  }

  /** Returns how long each query may take, in place of the setting {@code query_timeout}. */
  public Optional<Duration> timeout() {
    return Optional.ofNullable(timeout);
  }

  /** Sets how long each later query may take; null restores the setting. Returns this session. */
  public SqlSession setTimeout(@Nullable Duration timeout) {
    if (timeout != null && timeout.isNegative()) {
      throw Refusals.invalid("The timeout must not be negative, but is " + timeout);
    }
    this.timeout = timeout;
    return this;
  }
}
