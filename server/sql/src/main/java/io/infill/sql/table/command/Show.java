package io.infill.sql.table.command;

import static io.infill.sql.table.query.ListedTable.FOR_EVER;
import static io.infill.sql.table.query.ListedTable.IN_USE;

import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.sql.run.Listing;
import io.infill.sql.table.query.ListedTable;
import io.infill.sql.table.store.Schema;
import io.infill.sql.table.store.Table;
import io.infill.sql.table.store.TableName;
import java.util.List;
import java.util.function.Function;

/** SHOW and DESCRIBE, under the titles that IoTDB's clients look for. */
record Show(Schema schema) {
  Rows databases() {
    return Listing.of(
        Listing.texts("Database", "TTL(ms)"),
        ListedTable.databases(schema),
        (name, out) -> out.add(name, FOR_EVER));
  }

  Rows current(String database) {
    return Listing.of(
        Listing.texts("CurrentDatabase"), List.of(database), (name, out) -> out.add(name));
  }

  Rows tables(String database, boolean details) {
    schema.requireDatabase(database);
    List<Column> columns = Listing.texts("TableName", "TTL(ms)", "Status", "Comment", "TableType");
    return list(
        details ? columns : columns.subList(0, 2),
        ListedTable.tables(schema, database),
        table ->
            List.of(
                table.name().table(),
                FOR_EVER,
                IN_USE,
                table.comment(),
                ListedTable.kindOf(table)));
  }

  Rows columns(TableName name, boolean details) {
    Table table = ListedTable.definition(name).orElseGet(() -> schema.table(name));
    List<Column> columns = Listing.texts("ColumnName", "DataType", "Category", "Status", "Comment");
    return list(
        details ? columns : columns.subList(0, 3),
        table.columns(),
        column ->
            List.of(
                column.name(),
                column.type().name(),
                column.role().name(),
                IN_USE,
                column.comment()));
  }

  /** Lists as many of each item's texts as there are columns; an empty one is null. */
  private static <T> Rows list(
      List<Column> columns, List<T> items, Function<T, List<String>> texts) {
    return Listing.of(
        columns,
        items,
        (item, out) ->
            out.add(
                texts.apply(item).stream()
                    .limit(columns.size())
                    .map(text -> text.isEmpty() ? null : text)
                    .toArray()));
  }
}
