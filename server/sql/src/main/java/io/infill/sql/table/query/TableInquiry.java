package io.infill.sql.table.query;

import io.infill.fill.error.Refusals;
import io.infill.fill.plan.Inquiries;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Planned;
import io.infill.fill.silence.Inquiry;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.run.Execution;
import io.infill.sql.run.InquiryKind;
import io.infill.sql.run.Page;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Indexes;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.InquiryContext;
import io.infill.sql.table.parse.Reader;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** SHOW GAPS, SHOW SILENT and SHOW STEPS on a table. */
public record TableInquiry(Execution run, Reader reader, InquiryContext written) {
  public Planned plan() {
    Arguments args = reader.args();
    Relation rows =
        args.at(
            Reader.index(written.tableName()),
            () -> QueryPlanner.stored(run, reader.table(written.tableName())));
    Table table = Objects.requireNonNull(rows.stored());
    Node where =
        written.where == null
            ? null
            : new ClauseReader(reader, rows, null, List.of()).condition(written.where);
    Inquiry inquiry =
        InquiryKind.at(args.tokens(), written.kind.getTokenIndex())
            .with(
                length(written.longer), time(written.at), where != null && where.has(rows::isTime));
    Plan scan = rows.plan();
    Binder binder =
        new Binder(
            run,
            false,
            node -> node.op() == Node.Op.COLUMN ? scan.slot(Field.columnOf(node)) : null);
    Plan chosen = where == null ? scan : scan.where(binder.condition(where, "WHERE"));
    Planned all = Inquiries.onTable(table, chosen, column(table), inquiry);
    Page page = new Page(Indexes.of(written.limit), Indexes.of(written.offset));
    return new Planned(page.cut(all.plan(), args), all.titles(), false, all.names());
  }

  private int column(Table table) {
    if (written.name() == null) {
      return table.time();
    }
    int field = table.indexOf(reader.name(written.name()));
    table.requireRole(field, TableColumn.Role.FIELD);
    return field;
  }

  private OptionalLong length(@Nullable ExpressionContext length) {
    return length == null
        ? OptionalLong.empty()
        : OptionalLong.of(
            Refusals.notNegative(
                SeriesCalls.ticks(run, reader.node(length), "gap length"), "gap length"));
  }

  private OptionalLong time(@Nullable ExpressionContext time) {
    return time == null
        ? OptionalLong.empty()
        : OptionalLong.of(run.literals().time(Binder.ofConstants(run).constant(reader.node(time))));
  }
}
