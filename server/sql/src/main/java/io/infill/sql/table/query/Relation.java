package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Slot;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.scan.SuspectExpr;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableName;
import io.infill.sql.bind.SuspectCalls;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows with named columns: what FROM gives, or a query.
 *
 * @param fields in the order of a star
 * @param stored the table, if these are its rows as they are stored
 */
record Relation(Plan plan, List<Field> fields, @Nullable Table stored) {
  static Relation of(Plan plan, Table table) {
    String name = table.name().table();
    List<String> qualifiers = List.of(name, table.name().database() + "." + name);
    List<Field> fields = new ArrayList<>(table.width());
    Origin origin = Origin.at(table.time(), table.tags());
    for (int i = 0; i < table.width(); i++) {
      String column = table.column(i).name();
      fields.add(
          new Field(i, column, qualifiers, name + "." + column, i == table.time(), false, origin));
    }
    return new Relation(plan, fields, table);
  }

  /** Returns the result of a query; its time is the column at an index, or else -1. */
  static Relation of(Plan plan, List<String> titles, int time, IntFunction<Origin> origins) {
    return new Relation(
        plan,
        IntStream.range(0, titles.size())
            .mapToObj(
                i ->
                    new Field(
                        i,
                        titles.get(i),
                        List.of(),
                        titles.get(i),
                        i == time,
                        false,
                        origins.apply(i)))
            .toList(),
        null);
  }

  /** Returns the result of a query without the columns that only tell its series apart. */
  Relation exact() {
    int width = fields.size();
    return plan.width() == width
        ? this
        : new Relation(
            Project.of(plan, Slot.range(plan.types(), 0, width)),
            fields.stream().map(field -> field.from(field.origin().within(width))).toList(),
            null);
  }

  List<String> titles() {
    return fields.stream().map(Field::name).toList();
  }

  /** Returns the rows under a name, and with other names for their columns if any are given. */
  Relation named(String alias, List<String> columns) {
    if (!columns.isEmpty() && columns.size() != fields.size()) {
      throw invalid(
          "%s has %d columns, but %d are named".formatted(alias, fields.size(), columns.size()));
    }
    List<Field> renamed = new ArrayList<>();
    for (Field field : fields) {
      String name = columns.isEmpty() ? field.name() : columns.get(renamed.size());
      List<String> tables =
          Lists.joined(List.of(TableName.fold(alias)), stored == null ? List.of() : field.tables());
      renamed.add(
          new Field(
              field.column(),
              name,
              tables,
              stored == null ? alias + "." + name : field.title(),
              field.isTime(),
              false,
              field.origin()));
    }
    return new Relation(plan, renamed, stored);
  }

  /** Returns the column by which first and last go: the time, or else the first TIMESTAMP. */
  Field time() {
    return findTime()
        .orElseThrow(() -> invalid("These rows have no time, so none of them is first or last"));
  }

  Optional<Field> findTime() {
    List<DataType> types = plan.types();
    return fields.stream()
        .filter(Field::isTime)
        .findFirst()
        .or(
            () ->
                fields.stream()
                    .filter(field -> types.get(field.column()) == DataType.TIMESTAMP)
                    .findFirst());
  }

  /** Returns whether a node is a field of the stored table. */
  boolean isField(Node node) {
    int column = Field.columnOf(node);
    return stored != null
        && column >= 0
        && column < stored.width()
        && stored.column(column).role() == TableColumn.Role.FIELD;
  }

  /** Binds a call of stuck or spike on these rows, and returns null for any other node. */
  @Nullable Expr suspects(Execution run, Node call) {
    if (!SuspectCalls.isOne(call)) {
      return null;
    } else if (stored == null || !isField(SuspectCalls.subject(call))) {
      throw SuspectCalls.refusal(call);
    }
    int field = Field.columnOf(call.arg(0));
    return SuspectExpr.of(SuspectCalls.read(run, call, stored.column(field).type()), stored, field);
  }

  /** Returns whether a node is a column that bins and slices can follow. */
  boolean isTime(Node node) {
    return node.op() == Node.Op.COLUMN
        && (stored != null
            ? node.detail(Field.class).isTime()
            : plan.types().get(Field.columnOf(node)) == DataType.TIMESTAMP);
  }
}
