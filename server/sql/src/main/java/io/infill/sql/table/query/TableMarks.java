package io.infill.sql.table.query;

import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Lists;
import io.infill.fill.mark.MarkLists;
import io.infill.fill.mark.MarkStatements;
import io.infill.fill.mark.MarkWrite;
import io.infill.fill.mark.Marking;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Planned;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Page;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.MarkedContext;
import io.infill.sql.table.parse.Reader;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** MARK, UNMARK, SHOW BAD and SHOW MARKS on a table. */
public final class TableMarks {
  private final Execution run;
  private final Reader reader;
  private final Relation rows;
  private final Table table;
  private final List<Integer> fields;

  /** The fields; and where the statement names none, the time, which stands for the rows. */
  private final List<Integer> columns;

  private final ClauseReader clauses;
  private final @Nullable Node where;

  public TableMarks(
      Execution run, Reader reader, MarkedContext subject, @Nullable ExpressionContext condition) {
    this.run = run;
    this.reader = reader;
    rows =
        reader
            .args()
            .at(
                Reader.index(subject),
                () -> QueryPlanner.stored(run, reader.table(subject.tableName())));
    table = Objects.requireNonNull(rows.stored());
    if (subject.columnList() == null) {
      fields =
          IntStream.range(0, table.width())
              .filter(i -> table.column(i).role() == TableColumn.Role.FIELD)
              .boxed()
              .toList();
      columns = Lists.joined(fields, List.of(table.time()));
    } else {
      fields = Arrays.stream(table.indexesOf(reader.names(subject.columnList()))).boxed().toList();
      fields.forEach(field -> table.requireRole(field, TableColumn.Role.FIELD));
      columns = fields;
    }
    clauses = new ClauseReader(reader, rows, null, List.of());
    where = condition == null ? null : clauses.condition(condition);
  }

  /** Returns the rows that meet the condition. Only MARK BAD may test more than tags and times. */
  private Plan chosen(boolean mayTestFields) {
    if (where == null) {
      return rows.plan();
    } else if (!mayTestFields && where.has(node -> rows.isField(node) || node.isCall("diff"))) {
      throw Refusals.invalid("Only MARK BAD takes a condition on a field, or diff");
    } else if (!mayTestFields && where.has(Node.Op.SUBQUERY)) {
      throw Refusals.unsupported(
          "A subquery in the WHERE of a statement on marks, but for MARK BAD,");
    }
    Subqueries subqueries = new Subqueries(new QueryPlanner(run, reader), clauses.names(), null);
    Stage stage = new RowsPlanner(run, reader, subqueries).from(rows);
    stage.where(where, "WHERE");
    return stage.plan();
  }

  public void setAside(MarkWrite write) {
    MarkStatements.setAside(write, table, chosen(true), fields);
  }

  public void off(MarkWrite write, List<ExpressionContext> written) {
    if (where != null && where.has(rows::isTime)) {
      throw Refusals.invalid("MARK OFF takes no condition on the time, which follows AT");
    }
    Binder constants = Binder.ofConstants(run);
    long[] times =
        written.stream()
            .mapToLong(time -> run.literals().time(constants.constant(reader.node(time))))
            .toArray();
    Arrays.stream(times).forEach(run.session()::checkTime);
    MarkStatements.forEachSeries(
        write, chosen(false), columns, (series, unused) -> Marking.off(write, series, times));
  }

  public void undo(MarkWrite write) {
    MarkStatements.forEachSeries(
        write, chosen(false), columns, (series, times) -> Marking.undo(write, series, times));
  }

  /** Plans SHOW BAD, or else SHOW MARKS. */
  public Planned show(boolean bad, Page page) {
    Planned all =
        bad
            ? MarkLists.bad(table, chosen(false), fields)
            : MarkLists.record(table, chosen(false), columns);
    return new Planned(page.cut(all.plan(), reader.args()), all.titles(), false, all.names());
  }
}
