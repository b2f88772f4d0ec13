package io.infill.sql.table.command;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.error.Refusals;
import io.infill.fill.table.Edit;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.TableName;
import io.infill.fill.table.Values;
import io.infill.fill.text.Choices;
import io.infill.sql.bind.Binder;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.ColumnContext;
import io.infill.sql.table.grammar.TableSqlParser.ColumnOptionContext;
import io.infill.sql.table.grammar.TableSqlParser.TypeContext;
import io.infill.sql.table.parse.Reader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column as it is written, before the rest of its table decides its role. */
final class ColumnDefinition {
  final String name;
  final DataType type;

  /** The role that it was marked with. */
  @Nullable Role mark;

  boolean inKey;
  private final int maxLength;
  private boolean required;
  private String otherwise = "";
  private String comment = "";

  ColumnDefinition(Execution run, Reader reader, ColumnContext context) {
    name = reader.name(context.name());
    Node fallback = null;
    for (ColumnOptionContext option : context.columnOption()) {
      if (option.role != null) {
        mark(Choices.pick("role", reader.text(option.role), Role.values()));
      } else if (option.DEFAULT() != null) {
        fallback = reader.fallback(option);
      } else if (option.COMMENT() != null) {
        comment = reader.text(option.STRING());
      }
      inKey |= option.PRIMARY() != null;
      required |= option.NOT() != null;
    }
    TypeContext written = context.type();
    type = written == null ? implied() : reader.type(written);
    maxLength = written != null && type.isBytes() ? length(reader, written) : 0;
    if (fallback != null) {
      otherwise = spell(run, fallback);
    }
  }

  /** Gives it a role; refuses a second one. */
  void mark(Role role) {
    if (mark != null && mark != role) {
      throw invalid("The column %s cannot be both %s and %s".formatted(name, mark, role));
    }
    mark = role;
  }

  private DataType implied() {
    if (mark == null || mark == Role.FIELD) {
      throw invalid("The column " + name + " needs a type");
    }
    return mark == Role.TIME ? DataType.TIMESTAMP : DataType.STRING;
  }

  private int length(Reader reader, TypeContext written) {
    if (written.OPEN() == null) {
      return 0;
    }
    long length = reader.args().count(Reader.index(written.INTEGER(0)), "length", 0);
    if (length == 0) {
      throw invalid("The length of the column " + name + " must be positive");
    }
    return (int) Math.min(length, Integer.MAX_VALUE);
  }

  private String spell(Execution run, Node fallback) {
    if (fallback.isCall("now") && type == DataType.TIMESTAMP) {
      return Table.NOW;
    } else if (fallback.has(part -> part.isCall("now"))) {
      throw Refusals.unsupported("A DEFAULT that is computed from the current time");
    }
    Object value = Insert.value(run, Binder.ofConstants(run).constant(fallback), name, type);
    return value == null ? "" : "=" + Values.text(type, value);
  }

  /** Returns the column in a role. As in IoTDB, a time may be left out if {@code nowByDefault}. */
  Table.Column as(Role role, boolean nowByDefault) {
    boolean isTime = role == Role.TIME;
    if (isTime && type != DataType.TIMESTAMP) {
      throw invalid("The time column " + name + " must be a TIMESTAMP, not " + type);
    }
    String fallback = isTime && nowByDefault && otherwise.isEmpty() ? Table.NOW : otherwise;
    return new Table.Column(
        new TableColumn(name, type, role), required || isTime, maxLength, fallback, comment);
  }

  /** Runs ALTER TABLE ADD COLUMN. */
  void add(Edit edit, TableName tableName, boolean unlessThere) {
    if (required || inKey || !otherwise.isEmpty()) {
      throw Refusals.unsupported("NOT NULL, DEFAULT or PRIMARY KEY on a column that is added");
    }
    Table table = edit.table(tableName);
    if (!unlessThere || table.find(name) < 0) {
      edit.redefine(table.with(List.of(as(mark == null ? Role.FIELD : mark, false))));
    }
  }
}
