package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.sql.table.expr.Bins;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.parse.Node.Op;
import io.infill.sql.table.store.Table;
import io.infill.sql.table.store.TableName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Replaces each name in an expression by its column, as the table spells it, or by its alias. */
final class Names {
  private final Table table;
  private final Map<String, Node> aliases = new HashMap<>();
  private final Set<String> ambiguous = new HashSet<>();

  Names(Table table) {
    this.table = table;
  }

  void define(String alias, Node meaning) {
    Node before = aliases.put(TableName.fold(alias), meaning);
    if (before != null && !before.equals(meaning)) {
      ambiguous.add(TableName.fold(alias));
    }
  }

  /** Returns what a node stands for, if it is an alias. */
  @Nullable Node alias(Node node) {
    if (node.op() != Op.NAME) {
      return null;
    }
    String name = TableName.fold(node.text());
    if (ambiguous.contains(name)) {
      throw invalid("The alias " + node.text() + " is ambiguous: two columns have it");
    }
    return aliases.get(name);
  }

  /**
   * Resolves an expression. Where a name is both, the column is meant unless {@code aliasFirst},
   * and always inside a function of stored rows.
   */
  Node resolve(Node node, boolean aliasFirst) {
    if (node.op() == Op.NAME || node.op() == Op.COLUMN) {
      Node alias = (aliasFirst || table.find(node.text()) < 0) ? alias(node) : null;
      return alias != null
          ? alias
          : Node.of(Op.COLUMN, table.column(table.indexOf(node.text())).name());
    } else if (node.args().isEmpty()) {
      return node;
    }
    boolean ofRows =
        Fold.isAggregate(node) || SlicePatch.isFunction(node) || Bins.input(node).isPresent();
    List<Node> args = new ArrayList<>(node.args().size());
    for (Node arg : node.args()) {
      args.add(resolve(arg, aliasFirst && !ofRows));
    }
    return Node.of(node.op(), node.text(), args);
  }
}
