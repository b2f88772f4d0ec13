package io.infill.spark.write;

import io.infill.engine.DataType;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.TableName;
import io.infill.spark.common.SourceOptions;
import io.infill.spark.common.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.types.StructType;

/** Matches the columns of a DataFrame with those of a table, which it creates or widens. */
final class TableMatch {
  private final StructType schema;
  private final Times times;

  /** What the options say of columns, by their ordinals. */
  private final Map<Integer, Role> roles = new LinkedHashMap<>();

  private TableMatch(StructType schema, Times times) {
    this.schema = schema;
    this.times = times;
  }

  static WideRows match(
      StructType schema,
      SourceOptions options,
      Times times,
      TableName name,
      Optional<Table> stored) {
    if (name.database().equals(TableName.INFORMATION_SCHEMA)) {
      throw SourceOptions.invalid("The database information_schema can only be read");
    }
    if (stored.isEmpty() && !options.has("tags")) {
      throw SourceOptions.invalid(
          "A new table needs the option tags: the columns that tell its devices apart, with commas"
              + " between them, or an empty text if it has one device");
    }
    TableMatch columns = new TableMatch(schema, times);
    String time =
        options
            .get("timeColumn", text -> text)
            .orElse(stored.map(table -> table.column(table.time()).name()).orElse(Table.TIME));
    columns.roles.put(InputColumn.time(schema, time, times).ordinal(), Role.TIME);
    columns.assign(options, "tags", Role.TAG);
    columns.assign(options, "attributes", Role.ATTRIBUTE);
    return columns.match(stored.orElseGet(() -> new Table(name, List.of(), "")));
  }

  private void assign(SourceOptions options, String key, Role role) {
    List<String> names =
        options
            .get(key, text -> Arrays.stream(text.split(",", -1)).map(String::strip).toList())
            .orElse(List.of());
    for (String name : names.equals(List.of("")) ? List.<String>of() : names) {
      InputColumn column =
          InputColumn.named(schema, name, times, "The option " + key + " names it");
      if (roles.put(column.ordinal(), role) != null) {
        throw SourceOptions.invalid("The column " + name + " is given two roles");
      }
    }
  }

  private WideRows match(Table before) {
    Map<Integer, InputColumn> columns = new TreeMap<>();
    List<Table.Column> added = new ArrayList<>();
    for (int i = 0; i < schema.length(); i++) {
      InputColumn column = InputColumn.of(schema, i, times);
      Role role = roles.get(i);
      int index = before.find(column.name());
      if (index < 0) {
        index = before.width() + added.size();
        added.add(definitionOf(column, role == null ? Role.FIELD : role));
      } else {
        Table.Column known = before.column(index);
        if (role != null && role != known.role()) {
          throw SourceOptions.invalid(
              "The column %s of table %s is a %s, but was given as a %s"
                  .formatted(known.name(), before.name(), known.role(), role));
        }
        column.requireFits(known.type(), "that of table " + before.name());
      }
      if (columns.put(index, column) != null) {
        throw SourceOptions.invalid("The column " + column.name() + " is given twice");
      }
    }
    return WideRows.of(before.with(added), columns);
  }

  private static Table.Column definitionOf(InputColumn column, Role role) {
    if (role == Role.TIME) {
      TableColumn heading = new TableColumn(column.name(), DataType.TIMESTAMP, role);
      return new Table.Column(heading, true, 0, Table.NOW, "");
    }
    return Table.Column.of(new TableColumn(column.name(), column.type(), role));
  }
}
