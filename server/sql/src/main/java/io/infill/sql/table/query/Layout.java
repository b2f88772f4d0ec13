package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.sql.table.TableColumn.Role;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows that hold the columns which some expressions name, and no others. It grows as they bind. */
final class Layout implements Binder.Scope {
  private final Table table;
  private final List<Integer> columns = new ArrayList<>();
  private final Map<Integer, Integer> slots = new HashMap<>();

  Layout(Table table) {
    this.table = table;
  }

  /** Returns whether an expression has the same value in all rows of a device. */
  static boolean isPerDevice(Table table, Node node) {
    return !names(table, node, Role.TIME) && !names(table, node, Role.FIELD);
  }

  /** Returns whether an expression names a column that has a role. */
  static boolean names(Table table, Node node, Role role) {
    return node.has(part -> isColumn(table, part, role));
  }

  static boolean isColumn(Table table, Node node, Role role) {
    return node.op() == Node.Op.COLUMN && table.column(table.indexOf(node.text())).role() == role;
  }

  @Override
  public @Nullable Term lookup(Node node) {
    if (Fold.isAggregate(node)) {
      throw invalid(
          "The aggregate %s() cannot stand in WHERE, in GROUP BY or inside another aggregate"
              .formatted(node.text()));
    } else if (SlicePatch.isFunction(node)) {
      throw SlicePatch.misplaced(node);
    } else if (node.op() != Node.Op.COLUMN) {
      return null;
    }
    int column = table.indexOf(node.text());
    if (slots.putIfAbsent(column, columns.size()) == null) {
      columns.add(column);
    }
    return Term.slot(table.column(column).type(), slotOf(column));
  }

  /** Returns the table's index of the column in each slot. */
  List<Integer> columns() {
    return columns;
  }

  /** Returns the slot of a column, or -1. */
  int slotOf(int column) {
    return slots.getOrDefault(column, -1);
  }

  /** Returns a row that holds a source's tags and attributes. */
  @Nullable Object[] constants(Source source) {
    @Nullable Object[] row = new Object[columns.size()];
    for (int slot = 0; slot < row.length; slot++) {
      Role role = table.column(columns.get(slot)).role();
      if (role == Role.TAG || role == Role.ATTRIBUTE) {
        row[slot] = source.constant(columns.get(slot));
      }
    }
    return row;
  }
}
