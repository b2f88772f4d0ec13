package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.InfillException;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableName;
import io.infill.fill.text.Choices;
import io.infill.fill.text.ValueText;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Calls;
import io.infill.sql.syntax.Node;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Replaces each name in an expression by its column, by its alias, or by a column of the query
 * around.
 */
final class Names {
  /** So few columns are quicker to search than to index. */
  private static final int MOST_SEARCHED = 32;

  private final Relation from;
  private final @Nullable Names outer;
  private final Map<String, Node> aliases = new HashMap<>();
  private final Set<String> ambiguous = new HashSet<>();
  private final @Nullable Map<String, List<Field>> index;

  Names(Relation from, @Nullable Names outer) {
    this.from = from;
    this.outer = outer;
    index =
        from.fields().size() <= MOST_SEARCHED
            ? null
            : from.fields().stream().collect(Collectors.groupingBy(field -> fold(field.name())));
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  void define(String alias, Node meaning) {
    Node before = aliases.put(TableName.fold(alias), meaning);
    if (before != null && !before.equals(meaning)) {
      ambiguous.add(fold(alias));
    }
  }

  /** Returns what a node stands for, if it is an alias. */
  @Nullable Node alias(Node node) {
    if (node.op() != Node.Op.NAME || node.detail() != null || aliases.isEmpty()) {
      return null;
    } else if (ambiguous.contains(fold(node.text()))) {
      throw invalid("The alias " + node.text() + " is ambiguous: two columns have it");
    }
    return aliases.get(fold(node.text()));
  }

  /**
   * Returns the column that a name refers to, if there is one. An alias hides a table's own name.
   */
  @Nullable Field find(Node name) {
    String folded = fold(name.text());
    Field found = null;
    int best = Integer.MAX_VALUE;
    boolean tied = false;
    for (Field field : index == null ? from.fields() : index.getOrDefault(folded, List.of())) {
      if (field.name().equalsIgnoreCase(name.text()) || fold(field.name()).equals(folded)) {
        int rank =
            name.detail() == null
                ? field.hidden() ? -1 : 0
                : field.tables().indexOf(name.detail(String.class));
        tied = rank == best || (tied && (rank < 0 || rank > best));
        found = rank >= 0 && rank < best ? field : found;
        best = rank >= 0 ? Math.min(best, rank) : best;
      }
    }
    if (tied) {
      throw name.blame(
          invalid(
              "The column "
                  + ValueText.shown(name.text())
                  + " is ambiguous; put its table before it, or give it an alias"));
    }
    return found != null ? found : byLastLevel(name);
  }

  /** A column that a query on paths titles by its path also goes by its measurement. */
  private @Nullable Field byLastLevel(Node name) {
    List<Field> found =
        from.stored() != null
            ? List.of()
            : from.fields().stream()
                .filter(
                    field ->
                        field.name().startsWith("root.")
                            && fold(field.name()).endsWith("." + fold(name.text())))
                .filter(
                    field ->
                        field.name().indexOf(' ') < 0
                            && (name.detail() == null
                                || field.tables().contains(name.detail(String.class))))
                .toList();
    return found.size() == 1 ? found.get(0) : null;
  }

  /**
   * Resolves an expression. Where a name is both, the column is meant unless {@code aliasFirst}
   * holds of the name, and always inside a function of stored rows.
   */
  Node resolve(Node node, Predicate<Node> aliasFirst) {
    if (node.op() == Node.Op.NAME) {
      return name(node, aliasFirst);
    }
    boolean ofRows =
        Calls.isOfRows(node) || Slices.isFunction(node) || BinCalls.input(node).isPresent();
    return node.map(arg -> resolve(arg, ofRows ? name -> false : aliasFirst));
  }

  Node resolve(Node node) {
    return resolve(node, name -> false);
  }

  private Node name(Node name, Predicate<Node> aliasFirst) {
    Node alias = aliasFirst.test(name) ? alias(name) : null;
    Field field = alias == null ? find(name) : null;
    alias = alias == null && field == null ? alias(name) : alias;
    if (alias != null) {
      return alias;
    } else if (field != null
        && !(isHiddenName(name, field) && outer != null && outer.find(name) != null)) {
      return field.node();
    } else if (outer != null && outer.reaches(name)) {
      return Node.of(Node.Op.OUTER, name.text(), outer.resolve(name));
    }
    throw name.blame(missing(name));
  }

  /** Returns whether a column was found by the name of a table that has an alias. */
  private static boolean isHiddenName(Node name, Field field) {
    return name.detail() != null
        && field.tables().size() > 2
        && field.tables().indexOf(name.detail(String.class)) > 0;
  }

  private boolean reaches(Node name) {
    return find(name) != null || (outer != null && outer.reaches(name));
  }

  private InfillException missing(Node name) {
    if (name.detail() instanceof String table
        && from.fields().stream().noneMatch(field -> field.tables().contains(table))) {
      return invalid("The table " + ValueText.shown(table) + " is not the one after FROM");
    }
    Table table = from.stored();
    String hint =
        Choices.near(name.text(), from.titles())
            .map(near -> "; did you mean " + near + "?")
            .orElse("");
    return invalid(
        "The column %s does not exist%s%s"
            .formatted(
                ValueText.shown(name.text()),
                table == null ? "" : " in table " + table.name(),
                hint));
  }
}
