package io.infill.sql.client;

import io.infill.engine.Snapshot;
import io.infill.fill.request.Fronts;
import io.infill.fill.table.Edit;
import io.infill.fill.table.PendingRows;
import io.infill.fill.table.RowWriter;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableName;
import io.infill.fill.table.Tablet;
import io.infill.sql.SqlSession;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Ttls;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * What a client does with tables without SQL, under a session's role and current database. A table
 * is named {@code table} or {@code database.table}, without quotes.
 */
public final class Tables {
  private final SqlSession session;

  /** Makes calls on behalf of a session. */
  public Tables(SqlSession session) {
    this.session = session;
  }

  /** Returns a table's columns in their order, the time included, if the table exists. */
  public Optional<List<TableColumn>> describe(String table) {
    try (Snapshot snapshot = session.database().snapshot()) {
      return new TableCatalog(snapshot)
          .find(name(table))
          .map(found -> found.columns().stream().map(Table.Column::heading).toList());
    }
  }

  /** Returns what a table of the current database takes, in whose name a dot means nothing. */
  public TableRules rules(String table) {
    try (Snapshot snapshot = session.database().snapshot()) {
      return new TableRules(Fronts.inner(session), Fronts.inner(session).table(table), snapshot);
    }
  }

  /** Returns whether a database gives new tables a time to live, written as in WITH (TTL=...). */
  public boolean hasTtl(String database, String ttl) {
    OptionalLong wanted = Ttls.parse(ttl, new Execution(Fronts.inner(session)));
    try (Snapshot snapshot = session.database().snapshot()) {
      return new TableCatalog(snapshot).ttl(TableName.fold(database)).equals(wanted);
    }
  }

  /** Returns the databases that were created or written to, in order. */
  public List<String> databases() {
    try (Snapshot snapshot = session.database().snapshot()) {
      return new TableCatalog(snapshot).databases();
    }
  }

  /** Refuses a current database that does not exist. */
  public void requireDatabase() {
    try (Snapshot snapshot = session.database().snapshot()) {
      new TableCatalog(snapshot).requireDatabase(Fronts.inner(session).databaseOfTables());
    }
  }

  /**
   * Writes all of some rows or none, of any devices and in any order. It creates what is missing:
   * the database, the table, whose time column is then called {@code time}, and columns. Numbers of
   * another type than their column are converted as INSERT would. Rows that overwrite each other
   * give {@linkplain SqlSession#warnings a warning}.
   */
  public void write(Tablet tablet) {
    apply(edit -> add(edit, name(tablet.name()), tablet));
  }

  /** Does the same for a table of the current database, in whose name a dot means nothing. */
  public void writeNamed(Tablet tablet) {
    apply(edit -> add(edit, Fronts.inner(session).table(tablet.name()), tablet));
  }

  /** Writes rows to several such tables, which must differ, as one change. */
  public void writeAll(Map<String, PendingRows> byTable) {
    apply(
        edit ->
            byTable.forEach(
                (table, rows) -> rows.writeTo(edit, Fronts.inner(session).table(table))));
  }

  private void apply(Consumer<Edit> plan) {
    new Execution(Fronts.inner(session)).requireWriter();
    Fronts.inner(session).clearWarnings();
    Edit.apply(Fronts.inner(session), plan);
  }

  private void add(Edit edit, TableName name, Tablet tablet) {
    Table target = edit.provide(name, tablet.columns());
    List<String> names = tablet.columns().stream().map(TableColumn::name).toList();
    new RowWriter(edit, target, Fronts.inner(session))
        .write(target.indexesOf(names), tablet.rows());
  }

  private TableName name(String table) {
    int dot = table.indexOf('.');
    return dot < 0
        ? Fronts.inner(session).table(table)
        : new TableName(table.substring(0, dot), table.substring(dot + 1));
  }
}
