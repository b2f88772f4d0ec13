package io.infill.sql.table.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Given;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableName;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import io.infill.sql.run.Ttls;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The tables of information_schema, with the columns that IoTDB gives them. */
public final class ListedTable {
  /** What IoTDB shows as the status of a table or a column that is not being dropped. */
  public static final String IN_USE = "USING";

  private static final Table DATABASES = define("databases", "database", "ttl(ms)");
  private static final Table TABLES =
      define("tables", "database", "table_name", "ttl(ms)", "status", "comment", "table_type");
  private static final Table COLUMNS =
      define(
          "columns",
          "database",
          "table_name",
          "column_name",
          "datatype",
          "category",
          "status",
          "comment");

  private ListedTable() {}

  private static Table define(String name, String... columns) {
    return new Table(
        new TableName(TableName.INFORMATION_SCHEMA, name),
        Arrays.stream(columns)
            .map(column -> new TableColumn(column, DataType.STRING, TableColumn.Role.FIELD))
            .map(Table.Column::of)
            .toList(),
        "");
  }

  /** Returns all databases, information_schema included, in order. */
  public static List<String> databases(TableCatalog schema) {
    return Stream.concat(schema.databases().stream(), Stream.of(TableName.INFORMATION_SCHEMA))
        .sorted()
        .toList();
  }

  /** Returns the tables of a database, which may be information_schema. */
  public static List<Table> tables(TableCatalog schema, String database) {
    return database.equals(TableName.INFORMATION_SCHEMA)
        ? List.of(COLUMNS, DATABASES, TABLES)
        : schema.tables(database);
  }

  /** Returns the definition of a table of information_schema. */
  public static Optional<Table> definition(TableName name) {
    return Stream.of(COLUMNS, DATABASES, TABLES).filter(it -> it.name().equals(name)).findFirst();
  }

  public static String kindOf(Table table) {
    return table.time() < 0 ? "SYSTEM VIEW" : "BASE TABLE";
  }

  /** Lists the rows of one of them. An empty text is null. */
  static Plan rows(TableCatalog schema, Table listed, TimePrecision precision) {
    List<List<String>> rows = new ArrayList<>();
    for (String database : databases(schema)) {
      if (listed.equals(DATABASES)) {
        rows.add(List.of(database, Ttls.shown(schema.ttl(database), precision)));
      } else {
        for (Table table : tables(schema, database)) {
          String ttl = Ttls.shown(schema.ttl(table.name()), precision);
          describe(table, ttl, listed.equals(COLUMNS), rows);
        }
      }
    }
    Vector[] columns = new Vector[listed.width()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = Vector.allocate(DataType.STRING, rows.size());
      for (int row = 0; row < rows.size(); row++) {
        String text = rows.get(row).get(i);
        columns[i].setText(row, text.getBytes(UTF_8), text.isEmpty() ? Vector.NULL : Vector.STORED);
      }
    }
    return new Given(
        Collections.nCopies(columns.length, DataType.STRING), new Chunk(rows.size(), columns));
  }

  private static void describe(Table table, String ttl, boolean byColumn, List<List<String>> rows) {
    String database = table.name().database();
    String name = table.name().table();
    if (!byColumn) {
      rows.add(List.of(database, name, ttl, IN_USE, table.comment(), kindOf(table)));
      return;
    }
    for (Table.Column column : table.columns()) {
      String type = column.type().name();
      String role = column.role().name();
      rows.add(List.of(database, name, column.name(), type, role, IN_USE, column.comment()));
    }
  }
}
