package io.infill.sql.table.command;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Refusals;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.grammar.TableSqlParser.InsertContext;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.parse.Reader;
import io.infill.sql.table.parse.ValueLists;
import io.infill.sql.table.store.Edit;
import io.infill.sql.table.store.RowWriter;
import io.infill.sql.table.store.Table;
import io.infill.sql.table.store.Values;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of an INSERT into a table. */
final class Insert {
  private final Execution run;
  private final Reader reader;
  private final InsertContext context;
  private final Binder constants;
  private int rows;

  Insert(Execution run, Reader reader, InsertContext context) {
    this.run = run;
    this.reader = reader;
    this.context = context;
    constants = Binder.ofConstants(run);
  }

  /** Returns a constant as a value of a column's type; refuses one that does not fit. */
  static @Nullable Object value(Execution run, Constant constant, String column, DataType type) {
    try {
      if (constant.kind() == Constant.Kind.NULL) {
        return null;
      }
      return type.isBytes()
          ? Literals.bytes(constant, type)
          : Values.ofBits(type, run.literals().bits(constant, type));
    } catch (InfillException e) {
      throw Refusals.at("column " + column, e);
    }
  }

  void apply(Edit edit) {
    Table table = edit.table(reader.table(context.tableName()));
    int[] indexes =
        context.columnList() == null
            ? IntStream.range(0, table.width()).toArray()
            : table.indexesOf(reader.names(context.columnList()));
    List<Table.Column> columns = Arrays.stream(indexes).mapToObj(table::column).toList();
    List<Cells> cells = columns.stream().map(column -> new Cells(column.type(), 0)).toList();
    new ValueLists(reader, Reader.index(context.ROW_LIST()))
        .rows(indexes.length, row -> add(row, columns, cells));
    new RowWriter(edit, table, run.session()).write(indexes, new Batch(rows, null, cells));
  }

  private void add(List<Node> row, List<Table.Column> columns, List<Cells> cells) {
    for (int i = 0; i < row.size(); i++) {
      Table.Column column = columns.get(i);
      Object value = value(run, constants.constant(row.get(i)), column.name(), column.type());
      cells.get(i).reserve(Integer.highestOneBit(rows | 1) * 2);
      Values.write(cells.get(i), rows, value, false);
    }
    rows++;
  }
}
