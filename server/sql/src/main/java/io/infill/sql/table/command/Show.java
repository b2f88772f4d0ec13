package io.infill.sql.table.command;

import static io.infill.sql.table.query.ListedTable.IN_USE;

import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableName;
import io.infill.sql.run.Execution;
import io.infill.sql.run.IotdbColumns;
import io.infill.sql.run.Listing;
import io.infill.sql.run.Ttls;
import io.infill.sql.table.query.ListedTable;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Collectors;

/** SHOW and DESCRIBE, under the titles that IoTDB's clients look for. */
record Show(Execution run, TableCatalog schema) {
  Rows databases() {
    List<Object[]> rows =
        ListedTable.databases(schema).stream()
            .map(name -> new Object[] {name, shown(schema.ttl(name))})
            .toList();
    return IotdbColumns.TABLE_DATABASES.list(
        run, Listing.texts("Database", "TTL(ms)"), rows, row -> row);
  }

  /** Gives the statement that would create a table. */
  Rows definition(TableName name) {
    Table table = schema.table(name);
    String text =
        table.columns().stream()
                .map(this::definition)
                .collect(
                    Collectors.joining(
                        ",", "CREATE TABLE " + quoted('"', name.table()) + " (", ")"))
            + comment(table.comment())
            + " WITH (ttl=%s%s)"
                .formatted(
                    shown(schema.ttl(name)).replace(Ttls.FOR_EVER, "'INF'"),
                    table.step().isEmpty() ? "" : ",step=" + quoted('\'', table.step()));
    return list(
        Listing.texts("Table", "Create Table"), List.of(text), it -> List.of(name.table(), it));
  }

  private String definition(Table.Column column) {
    boolean isTime = column.role() == TableColumn.Role.TIME;
    return quoted('"', column.name())
        + " "
        + column.type()
        + (column.maxLength() > 0 ? "(" + column.maxLength() + ") " : " ")
        + column.role()
        + (column.required() && !isTime ? " NOT NULL" : "")
        + (isTime && column.otherwise().equals(Table.NOW) ? "" : fallback(column))
        + comment(column.comment());
  }

  private static String fallback(Table.Column column) {
    String otherwise = column.otherwise();
    if (otherwise.isEmpty() || otherwise.equals(Table.NOW)) {
      return otherwise.isEmpty() ? "" : " DEFAULT now()";
    }
    String value = otherwise.substring(1);
    return " DEFAULT "
        + switch (column.type()) {
          case TEXT, STRING, DATE -> quoted('\'', value);
          case BLOB -> "X'" + value.substring("0x".length()) + "'";
          default -> value;
        };
  }

  private static String comment(String text) {
    return text.isEmpty() ? "" : " COMMENT " + quoted('\'', text);
  }

  private static String quoted(char quote, String text) {
    return quote + text.replace("" + quote, "" + quote + quote) + quote;
  }

  private String shown(OptionalLong ttl) {
    return Ttls.shown(ttl, run.database().precision());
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
                shown(schema.ttl(table.name())),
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
        items.stream().map(texts).toList(),
        (row, out) ->
            out.add(
                row.stream()
                    .limit(columns.size())
                    .map(text -> text.isEmpty() ? null : text)
                    .toArray()));
  }
}
