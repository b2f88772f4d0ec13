package io.infill.sql.session;

import io.infill.engine.Database;
import io.infill.fill.run.Context;
import io.infill.fill.run.Runner;
import io.infill.fill.table.Author;
import io.infill.fill.table.TableName;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of one user's session, which statements read and some change. For one thread at a time.
 */
public final class Session implements Author {
  private static final int MOST_WARNINGS = 100;

  private final Set<String> warnings = new LinkedHashSet<>();
  private final Runner runner;
  private ZoneId zone = ZoneOffset.UTC;
  private boolean readOnly;
  private boolean remote;
  private boolean prefersTables;
  private @Nullable String currentDatabase;
  private @Nullable Duration timeout;
  private Caller caller = new Caller() {};

  /** All sessions of a database share the runner. */
  public Session(Runner runner) {
    this.runner = runner;
  }

  /** Starts the clock of a statement, with the settings as they are now. */
  public Context newContext() {
    return new Context(runner, zone, timeout);
  }

  public Runner runner() {
    return runner;
  }

  @Override
  public Database database() {
    return runner.database();
  }

  /** Names a table of the current database. */
  public TableName table(String name) {
    return new TableName(databaseOfTables(), name);
  }

  /** Returns the database of the tables that are named without one. */
  public String databaseOfTables() {
    return TableName.fold(currentDatabase == null ? TableName.DEFAULT_DATABASE : currentDatabase);
  }

  @Override
  public void checkTime(long time) {
    caller.checkTime(time);
  }

  @Override
  public void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(warning);
    }
  }

  /** Returns the distinct warnings of the latest statement, in their order. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Marks the start of a statement, or of a call that stands for one. */
  public void clearWarnings() {
    warnings.clear();
  }

  @Override
  public ZoneId zone() {
    return zone;
  }

  public void setZone(ZoneId zone) {
    this.zone = zone;
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  public void setReadOnly(boolean readOnly) {
    this.readOnly = readOnly;
  }

  public boolean isRemote() {
    return remote;
  }

  public void setRemote(boolean remote) {
    this.remote = remote;
  }

  /** Returns whether the dialect is that of tables. */
  public boolean prefersTables() {
    return prefersTables;
  }

  public void setPrefersTables(boolean prefersTables) {
    this.prefersTables = prefersTables;
  }

  public Optional<String> currentDatabase() {
    return Optional.ofNullable(currentDatabase);
  }

  public void setCurrentDatabase(@Nullable String name) {
    currentDatabase = name;
  }

  public Optional<Duration> timeout() {
    return Optional.ofNullable(timeout);
  }

  public void setTimeout(@Nullable Duration timeout) {
    this.timeout = timeout;
  }

  public Caller caller() {
    return caller;
  }

  public void setCaller(Caller caller) {
    this.caller = caller;
  }
}
