package io.infill.sql.client;

import io.infill.engine.DataType;
import io.infill.engine.Snapshot;
import io.infill.engine.value.Coercion;
import io.infill.fill.Cells;
import io.infill.fill.table.ColumnRules;
import io.infill.fill.table.Lifetime;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCaches;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableName;
import io.infill.sql.session.Session;
import java.util.List;
import java.util.Optional;

/**
 * What a table takes, for a writer that sorts out bad rows and values before it writes. A table
 * that does not exist has the rules that a write would give it.
 */
public final class TableRules {
  private final Session session;
  private final TableName name;
  private final List<Table.Column> columns;
  private final Lifetime lifetime;

  TableRules(Session session, TableName name, Snapshot snapshot) {
    this.session = session;
    this.name = name;
    Optional<Table> found = TableCaches.of(session.database()).find(snapshot, name);
    columns = found.map(Table::columns).orElse(List.of(Table.Column.time()));
    lifetime = new Lifetime(session, snapshot, name);
  }

  /** Returns the columns in their order, the time included. */
  public List<Rule> columns() {
    return columns.stream().map(Rule::new).toList();
  }

  /** Returns the rule of a column to add, given how many columns and tags there would then be. */
  public Rule added(TableColumn column, int width, int tags) {
    TableName.fold(column.name());
    Table.requireRoom(name, width, tags);
    return new Rule(Table.Column.of(column));
  }

  /** Refuses a time that has expired, or that the session may not write. */
  public void checkTime(long time) {
    lifetime.check(time);
  }

  /** What one column takes. */
  public final class Rule {
    private final ColumnRules rules;

    private Rule(Table.Column column) {
      rules = new ColumnRules(column, session.database(), session.zone());
    }

    public TableColumn heading() {
      return rules.column().heading();
    }

    /** Returns whether a row that leaves the column out gets a DEFAULT, or is refused. */
    public boolean mindsOmission() {
      return rules.column().mindsOmission();
    }

    /** Returns the one cell that a row gets which leaves the column out. */
    public Cells omitted() {
      return rules.omitted(1);
    }

    /** Returns a value's bits in the column's type. A whole DOUBLE counts as an integer. */
    public long fit(DataType type, long bits) {
      return rules.fit(Coercion.LINE, type, bits);
    }

    /** Refuses a text that the column cannot hold as it is. */
    public void check(byte[] text) {
      rules.check(DataType.STRING, text);
    }
  }
}
