package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.unsupported;

import io.infill.engine.InfillException;
import io.infill.fill.expr.Expr;
import io.infill.fill.plan.Plan;
import io.infill.fill.rule.Lowering;
import io.infill.fill.scan.TableScan;
import io.infill.fill.table.Edit;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableDevice;
import io.infill.fill.table.TableName;
import io.infill.sql.bind.Binder;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.parse.Reader;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Deletes rows by their tags and time. A condition on fields is refused: a row could change between
 * being read and being deleted.
 */
public record DeleteStatement(
    Execution run, Reader reader, TableName name, @Nullable ExpressionContext condition) {
  public void apply(Edit edit) {
    Table table = edit.table(name);
    if (condition == null) {
      edit.truncate(table);
      return;
    }
    run.list(reader.args().tokens().statement().text());
    try (Execution attempt = run.on(edit.snapshot())) {
      Relation rows = QueryPlanner.stored(attempt, name);
      Plan all = rows.plan();
      Node written = new ClauseReader(reader, rows, null, List.of()).condition(condition);
      Expr test =
          new Binder(
                  attempt,
                  false,
                  node -> node.op() == Node.Op.COLUMN ? all.slot(Field.columnOf(node)) : null)
              .condition(written, "WHERE");
      TableScan chosen = (TableScan) Lowering.lower(attempt.context(), all.where(test));
      if (chosen.testsFields()) {
        throw refusal();
      }
      chosen.forEachDevice(
          (series, ranges) -> {
            if (ranges == null) {
              throw refusal();
            }
            edit.delete(
                new TableDevice(
                    edit.snapshot(), table, Objects.requireNonNull(series.apply(table.time()))),
                ranges);
          });
    }
  }

  private static InfillException refusal() {
    return unsupported("DELETE with a condition on a field, or on a function of the time,");
  }
}
