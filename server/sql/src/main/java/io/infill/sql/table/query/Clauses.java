package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A SELECT with its names, aliases and positions resolved.
 *
 * @param isGrouped whether it has GROUP BY, HAVING or an aggregate
 */
record Clauses(
    Table table,
    List<Item> items,
    @Nullable Node where,
    @Nullable Slices slices,
    boolean isGrouped,
    List<Node> groups,
    @Nullable Node having,
    List<SortKey> order) {
  /** One column of the select list. */
  record Item(Node node, String title) {}

  /** A TIMESERIES clause. */
  record Slices(Node slice, Node length, List<Node> partition) {}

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
