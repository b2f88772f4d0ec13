package io.infill.files.load;

import static java.util.stream.Collectors.joining;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.files.store.DeviceTally;
import io.infill.files.store.SqlStore;
import io.infill.files.store.Stored;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.Tablet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A table that an import writes to, which may not exist yet. */
public final class TableTarget {
  private final SqlStore store;
  private final Stored stored;
  private final String name;
  private final String quoted;
  private final DeviceTally tally;
  private final long rowsBefore;
  private long rows;
  private long values;

  /** Looks up a table named {@code table} or {@code database.table}. */
  public TableTarget(SqlStore store, String name) {
    this.store = store;
    this.stored = new Stored(store);
    this.name = name;
    this.quoted =
        Arrays.stream(name.split("\\.", 2)).map(TableTarget::quoted).collect(joining("."));
    this.tally = new DeviceTally(name);
    this.rowsBefore = count();
  }

  /** Spells any text as one name in a statement on tables. */
  static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  String quoted() {
    return quoted;
  }

  /** Returns the table's columns; none if it does not exist. */
  List<TableColumn> columns() {
    List<TableColumn> columns = new ArrayList<>();
    try (Rows described = stored.query("DESCRIBE " + quoted)) {
      Stored.forEach(
          described,
          (batch, row) ->
              columns.add(
                  new TableColumn(
                      batch.column(0).getString(row),
                      DataType.valueOf(batch.column(1).getString(row)),
                      TableColumn.Role.valueOf(batch.column(2).getString(row)))));
    } catch (InfillException e) {
      if (e.kind() != InfillException.Kind.NO_SUCH_SERIES
          && e.kind() != InfillException.Kind.NO_SUCH_STORAGE_GROUP) {
        throw e;
      }
    }
    return columns;
  }

  private long count() {
    return columns().isEmpty() ? 0 : stored.sum("SELECT count(*) FROM " + quoted);
  }

  /** Writes all of some rows or none, creating the table or columns that are missing. */
  public void write(List<TableColumn> columns, Batch batch) {
    store.writeTable(new Tablet(name, columns, batch));
    rows += batch.size();
    for (int row = 0; row < batch.size(); row++) {
      tally.cover(batch.time(row), batch.time(row));
    }
    for (int i = 0; i < columns.size(); i++) {
      Cells cells = batch.column(i);
      for (int row = 0;
          columns.get(i).role() == TableColumn.Role.FIELD && row < batch.size();
          row++) {
        values += cells.isNull(row) ? 0 : 1;
      }
    }
  }

  DeviceTally range() {
    return tally;
  }

  long values() {
    return values;
  }

  /** Returns how many rows had the tags and time of an earlier one. */
  long overwrites() {
    return Math.max(0, rows - (count() - rowsBefore));
  }

  /** Returns the table as CREATE TABLE would put it. */
  String describe() {
    return columns().stream()
        .map(column -> column.name() + " " + column.type() + role(column))
        .collect(joining(", ", name + " (", ")"));
  }

  private static String role(TableColumn column) {
    return column.role() == TableColumn.Role.FIELD ? "" : " " + column.role();
  }
}
