package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.text.Choices;
import io.infill.sql.bind.Calls;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.SortKeyContext;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A SELECT with its names, aliases and positions resolved.
 *
 * @param isGrouped whether it has GROUP BY, HAVING or an aggregate
 */
record Clauses(
    Relation from,
    List<Item> items,
    List<Node> where,
    @Nullable Slicing slicing,
    boolean isGrouped,
    List<Node> groups,
    @Nullable Node having,
    boolean distinct,
    List<Order> order) {

  /** One column of the select list. */
  record Item(Node node, String title) {}

  /** A TIMESERIES clause. */
  record Slicing(Node slice, Node length, List<Node> partition) {}

  /** One key of ORDER BY. */
  record Order(Node node, boolean descending, boolean nullsFirst) {
    static Order of(Reader reader, SortKeyContext key, Node node) {
      boolean nullsFirst =
          key.WORD() != null
              && Choices.pick("place of nulls", reader.text(key.WORD()), List.of("FIRST", "LAST"))
                  .equals("FIRST");
      return new Order(node, key.DESC() != null, nullsFirst);
    }

    SortKey on(Expr value) {
      return new SortKey(value, descending, nullsFirst);
    }
  }

  /** Returns whether WHERE names a column. */
  boolean tests(int column) {
    return where.stream().anyMatch(test -> test.has(node -> Field.columnOf(node) == column));
  }

  /** Returns the clauses without one part of WHERE. */
  Clauses without(Node part) {
    return reading(from, where.stream().filter(each -> !each.equals(part)).toList());
  }

  Clauses reading(Relation rows, List<Node> condition) {
    return new Clauses(rows, items, condition, slicing, isGrouped, groups, having, distinct, order);
  }

  /** Returns the clauses with each expression after WHERE changed. */
  Clauses map(UnaryOperator<Node> change) {
    return new Clauses(
        from,
        items.stream().map(item -> new Item(change.apply(item.node), item.title)).toList(),
        where,
        slicing,
        isGrouped,
        groups.stream().map(change).toList(),
        having == null ? null : change.apply(having),
        distinct,
        order.stream()
            .map(key -> new Order(change.apply(key.node), key.descending, key.nullsFirst))
            .toList());
  }

  /** Returns the expressions of the select list and of ORDER BY. */
  List<Node> outputs() {
    List<Node> nodes = new ArrayList<>(items.size() + order.size());
    items.forEach(item -> nodes.add(item.node));
    order.forEach(key -> nodes.add(key.node));
    return nodes;
  }

  /**
   * Visits the aggregates in an expression. One with OVER is none, though its arguments may hold
   * some.
   */
  static void forEachAggregate(Node node, Consumer<Node> visitor) {
    if (Calls.isOfRows(node) || Calls.isOfCurve(node)) {
      visitor.accept(node);
      return;
    }
    List<Node> parts = node.args();
    if (node.op() == Node.Op.WINDOW) {
      parts = Lists.joined(node.arg(0).args(), parts.subList(1, parts.size()));
    }
    parts.forEach(part -> forEachAggregate(part, visitor));
  }

  static boolean hasAggregate(Node node) {
    List<Node> found = new ArrayList<>(0);
    forEachAggregate(node, found::add);
    return !found.isEmpty();
  }

  /** Returns the index of a position in the select list; {@code what} names it in a refusal. */
  static int position(long position, int columns, String what) {
    if (position < 1 || position > columns) {
      throw invalid(
          "%s %d is not a position in the select list, which has 1 to %d"
              .formatted(what, position, columns));
    }
    return (int) position - 1;
  }
}
