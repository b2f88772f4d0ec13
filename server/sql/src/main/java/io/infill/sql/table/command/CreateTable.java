package io.infill.sql.table.command;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.error.Refusals;
import io.infill.fill.table.Edit;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.TableName;
import io.infill.fill.table.TableProblem;
import io.infill.fill.text.ValueText;
import io.infill.sql.run.Execution;
import io.infill.sql.table.grammar.TableSqlParser.ColumnListContext;
import io.infill.sql.table.grammar.TableSqlParser.CreateTableContext;
import io.infill.sql.table.grammar.TableSqlParser.ElementContext;
import io.infill.sql.table.grammar.TableSqlParser.KeyContext;
import io.infill.sql.table.grammar.TableSqlParser.TableOptionContext;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One run of a CREATE TABLE, in the spelling of Vertica, Datalayers or IoTDB. */
final class CreateTable {
  private final Reader reader;
  private final CreateTableContext context;
  private final Map<String, ColumnDefinition> columns = new LinkedHashMap<>();
  private final TableOptions options;
  private String comment = "";

  CreateTable(Execution run, Reader reader, CreateTableContext context) {
    this.reader = reader;
    this.context = context;
    options =
        new TableOptions(
            run,
            reader,
            context.tableOption().stream()
                .filter(option -> option.properties() != null)
                .map(option -> option.properties().assignments())
                .toList());
    for (ElementContext element : context.element()) {
      if (element.column() != null) {
        ColumnDefinition column = new ColumnDefinition(run, reader, element.column());
        if (columns.put(TableName.fold(column.name), column) != null) {
          throw invalid("The column " + column.name + " is defined twice");
        }
      }
    }
  }

  void apply(Edit edit) {
    Table table = define(reader.table(context.tableName()));
    if (edit.find(table.name()).isEmpty()) {
      new TableCatalog(edit.snapshot()).requireDatabase(table.name().database());
      edit.create(table, options.ttl(edit.ttl(table.name().database())));
      warnOfKey(table, edit);
    } else if (context.IF() == null) {
      throw TableProblem.exists(table.name());
    }
  }

  /** Other databases keep rows that repeat their key, so a key that nobody chose is pointed out. */
  private void warnOfKey(Table table, Edit edit) {
    if (columns.values().stream().noneMatch(column -> column.mark == Role.TAG)) {
      edit.warn(
          ("Table %s %s, so a row is identified by %s alone, and overwrites an earlier row with the"
                  + " same. Mark each column that tells rows apart as TAG, or name it in PRIMARY KEY")
              .formatted(
                  table.name(),
                  table.tags().isEmpty() ? "has no tag" : "takes its text columns as tags",
                  table.key()));
    }
  }

  private Table define(TableName name) {
    boolean likeIotdb =
        reader.session().prefersTables()
            || columns.values().stream().anyMatch(column -> column.mark != null);
    context.element().stream().flatMap(element -> element.key().stream()).forEach(this::readKey);
    context.tableOption().forEach(this::readOption);
    boolean hasTime = chooseTime();
    if (!hasTime && !likeIotdb) {
      throw invalid("Table " + name + " needs a time column of the type TIMESTAMP");
    }
    columns.values().stream()
        .filter(column -> column.inKey && column.mark != Role.TIME)
        .forEach(column -> column.mark(Role.TAG));
    boolean hasTags = columns.values().stream().anyMatch(column -> column.mark == Role.TAG);
    List<Table.Column> all = new ArrayList<>(hasTime ? List.of() : List.of(Table.Column.time()));
    for (ColumnDefinition column : columns.values()) {
      boolean isText = column.type == DataType.TEXT || column.type == DataType.STRING;
      Role unmarked = isText && !hasTags ? Role.TAG : Role.FIELD;
      all.add(column.as(column.mark == null ? unmarked : column.mark, likeIotdb));
    }
    return new Table(name, all, comment).withStep(options.step());
  }

  /** Unless one is marked, takes a TIMESTAMP: one called time, one of the key, or the first. */
  private boolean chooseTime() {
    if (columns.values().stream().noneMatch(column -> column.mark == Role.TIME)) {
      columns.values().stream()
          .filter(
              column ->
                  column.mark == null && (column.type == DataType.TIMESTAMP || isTime(column)))
          .min(
              Comparator.comparing((ColumnDefinition column) -> column.type != DataType.TIMESTAMP)
                  .thenComparing(column -> !isTime(column))
                  .thenComparing(column -> !column.inKey))
          .ifPresent(column -> column.mark(Role.TIME));
    }
    return columns.values().stream().anyMatch(column -> column.mark == Role.TIME);
  }

  private static boolean isTime(ColumnDefinition column) {
    return column.name.equalsIgnoreCase(Table.TIME);
  }

  private void readKey(KeyContext key) {
    for (ColumnDefinition column : named(key.columnList())) {
      if (key.TIMESTAMP() != null) {
        column.mark(Role.TIME);
      } else {
        column.inKey = true;
      }
    }
  }

  private void readOption(TableOptionContext option) {
    if (option.HASH() != null) {
      named(option.columnList()).forEach(column -> column.inKey = true);
    } else if (option.COMMENT() != null) {
      comment = reader.text(option.STRING());
    } else if (option.ENGINE() != null
        && !reader.name(option.name()).equalsIgnoreCase("TimeSeries")) {
      throw Refusals.unsupported("The option ENGINE=" + reader.name(option.name()));
    }
  }

  private List<ColumnDefinition> named(ColumnListContext list) {
    List<ColumnDefinition> found = new ArrayList<>();
    for (String name : reader.names(list)) {
      ColumnDefinition column = columns.get(TableName.fold(name));
      if (column == null) {
        throw invalid("The key column " + ValueText.shown(name) + " does not exist in the table");
      }
      found.add(column);
    }
    return found;
  }
}
