package io.infill.sql.table.query;

import io.infill.sql.run.Execution;
import io.infill.sql.run.Refusals;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.parse.Reader;
import io.infill.sql.table.store.Edit;
import io.infill.sql.table.store.Table;
import io.infill.sql.table.store.TableName;
import org.jspecify.annotations.Nullable;

/**
 * Deletes rows by their tags and time. A condition on fields is refused: a row could change between
 * being read and being deleted.
 */
public record DeleteStatement(
    Execution run, Reader reader, TableName name, @Nullable ExpressionContext condition) {
  public void apply(Edit edit) {
    Table table = edit.table(name);
    Node clause = new ClauseReader(reader, table).condition(condition);
    if (clause == null) {
      edit.truncate(table);
      return;
    }
    Where where = new Where(run, table, clause);
    if (where.testsRows()) {
      throw Refusals.unsupported(
          "DELETE with a condition on a field, or on a function of the time,");
    }
    try (Work work = new Work(run, edit.snapshot().retain(), Work.DEFAULT_MEMORY)) {
      for (DeviceSource source : DeviceSource.list(work, table, where)) {
        edit.delete(source.device(), where.on(source).timeRanges());
      }
    }
  }
}
