package io.infill.sql.table.command;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.error.Refusals;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Parallel;
import io.infill.fill.request.Fronts;
import io.infill.fill.rule.Lowering;
import io.infill.fill.run.BudgetedWrite;
import io.infill.fill.table.Edit;
import io.infill.fill.table.RowWriter;
import io.infill.fill.table.Table;
import io.infill.fill.table.Values;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.sql.bind.Binder;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.InsertContext;
import io.infill.sql.table.parse.Reader;
import io.infill.sql.table.parse.ValueLists;
import io.infill.sql.table.query.QueryPlanner;
import java.util.ArrayList;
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
    RowWriter writer = new RowWriter(edit, table, run.session());
    if (context.source() == null) {
      writer.write(indexes, written(table, indexes));
    } else {
      Operator plan = selected(indexes.length);
      Chunks source = BudgetedWrite.inPieces(Parallel.open(run.context(), plan, plan.all()));
      edit.stage(run.context());
      writer.writeAll(indexes, () -> batchOf(plan.types(), source.next()));
    }
  }

  private Batch written(Table table, int[] indexes) {
    List<Table.Column> columns = Arrays.stream(indexes).mapToObj(table::column).toList();
    List<Cells> cells = columns.stream().map(column -> new Cells(column.type(), 0)).toList();
    new ValueLists(reader, Reader.index(context.ROW_LIST()))
        .rows(indexes.length, row -> add(row, columns, cells));
    return new Batch(rows, null, cells);
  }

  private Operator selected(int width) {
    Operator plan =
        Lowering.lower(run.context(), new QueryPlanner(run, reader).plan(context.source()));
    if (plan.width() != width) {
      throw invalid(
          "The query gives %d columns, but the INSERT has %d".formatted(plan.width(), width));
    }
    run.context().list(run.session().caller().user(), reader.args().tokens().statement().text());
    return plan;
  }

  private static @Nullable Batch batchOf(List<DataType> types, @Nullable Chunk chunk) {
    if (chunk == null) {
      return null;
    }
    List<Cells> cells = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      cells.add(new Cells(types.get(i), chunk.size()));
      Fronts.inner(cells.get(i)).set(0, chunk.column(i), 0, chunk.size());
    }
    return new Batch(chunk.size(), null, cells);
  }

  private void add(List<Node> row, List<Table.Column> columns, List<Cells> cells) {
    for (int i = 0; i < row.size(); i++) {
      Table.Column column = columns.get(i);
      Constant value = constants.constant(row.get(i));
      cells.get(i).reserve(Integer.highestOneBit(rows | 1) * 2);
      if (value.kind() == Constant.Kind.NULL) {
        continue;
      }
      try {
        if (column.type().isBytes()) {
          cells.get(i).setBytes(rows, Literals.bytes(value, column.type()), false);
        } else {
          cells.get(i).setBits(rows, run.literals().bits(value, column.type()), false);
        }
      } catch (InfillException e) {
        throw Refusals.at("column " + column.name(), e);
      }
    }
    rows++;
  }
}
