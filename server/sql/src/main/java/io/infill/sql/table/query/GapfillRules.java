package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.expr.Lists;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Calls;
import io.infill.sql.syntax.Node;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Where date_bin_gapfill and the fill functions may stand, as in Datalayers. */
final class GapfillRules {
  private GapfillRules() {}

  /** Checks an expression as written, before aliases put others into it. */
  static Node written(Node node, boolean inSelectList) {
    if (!node.has(Node.Op.CALL)) {
      return node;
    }
    if (!inSelectList) {
      requireNoFill(node);
    }
    if (node.args().stream().anyMatch(arg -> arg.has(GapfillRules::isGapfill))) {
      throw invalid("date_bin_gapfill must be outermost, and not inside another expression");
    }
    requireOutermost(node);
    return node;
  }

  /** Checks the clauses together. */
  static void check(Clauses query) {
    if (!query.isGrouped()
        && Lists.joined(query.outputs(), query.where()).stream()
            .noneMatch(node -> node.op() == Node.Op.CALL)) {
      return;
    }
    query.groups().forEach(GapfillRules::requireNoFill);
    Stream.ofNullable(query.having()).forEach(GapfillRules::requireNoFill);
    List<Node> order = query.order().stream().map(Clauses.Order::node).toList();
    order.forEach(GapfillRules::requireOutermost);
    List<Node> selected = query.items().stream().map(Clauses.Item::node).toList();
    List<Node> calls =
        Stream.of(selected, query.groups(), order, query.where())
            .flatMap(List::stream)
            .filter(GapfillRules::isGapfill)
            .distinct()
            .toList();
    if (calls.size() > 1 || selected.stream().filter(GapfillRules::isGapfill).count() > 1) {
      throw invalid("date_bin_gapfill can be used only once in a query, not twice");
    }
    for (Node call : calls) {
      if (!query.groups().contains(call)) {
        throw invalid("date_bin_gapfill must be a key of GROUP BY");
      } else if (!query.from().isTime(BinCalls.input(call).orElse(call))) {
        throw invalid("date_bin_gapfill takes an interval, and then the table's time column");
      }
    }
    checkFills(query, selected.stream().filter(GapfillRules::isFill).toList(), !calls.isEmpty());
  }

  private static void checkFills(Clauses query, List<Node> fills, boolean hasGapfill) {
    Set<Node> filled = new HashSet<>();
    for (Node fill : fills) {
      if (!hasGapfill) {
        String instead =
            query.groups().stream()
                .filter(key -> key.op() == Node.Op.CALL)
                .map(key -> ", not " + key.text())
                .findFirst()
                .orElse("");
        throw invalid(name(fill) + " needs date_bin_gapfill in GROUP BY" + instead);
      } else if (fill.args().isEmpty() || !Clauses.hasAggregate(fill.arg(0))) {
        throw invalid(name(fill) + " needs an aggregate to fill, such as avg(x)");
      } else if (!filled.add(fill.arg(0))) {
        throw invalid(
            "The aggregate %s can have only one fill function, not two"
                .formatted(Titles.of(fill.arg(0), 0)));
      }
    }
  }

  private static void requireNoFill(Node node) {
    node.forEach(
        part -> {
          if (isFill(part)) {
            throw invalid(name(part) + " can stand only in the select list");
          }
        });
  }

  private static void requireOutermost(Node node) {
    for (Node arg : node.args()) {
      if (isFill(arg) && !Calls.isBand(node) && !node.isCall("filled")) {
        throw invalid(name(arg) + " must be outermost, and not inside another expression");
      }
      requireOutermost(arg);
    }
  }

  /** Makes each {@code filled(x)} look at the fill function that the select list has for x. */
  static Node followingFills(Node node, List<Node> fills) {
    if (node.isCall("filled") && node.args().size() == 1) {
      for (Node fill : fills) {
        if (!fill.args().isEmpty() && fill.arg(0).equals(node.arg(0))) {
          return node.map(arg -> fill);
        }
      }
    }
    // A window function comes before the fills.
    return fills.isEmpty() || node.op() == Node.Op.WINDOW
        ? node
        : node.map(arg -> followingFills(arg, fills));
  }

  private static boolean isGapfill(Node node) {
    return node.isCall(BinCalls.GAPFILL);
  }

  static boolean isFill(Node node) {
    return Calls.fillMethod(node) != null;
  }

  private static String name(Node fill) {
    return "The fill function "
        + fill.text()
        + " ("
        + Objects.requireNonNull(Calls.fillMethod(fill)).functions().get(1)
        + ")";
  }
}
