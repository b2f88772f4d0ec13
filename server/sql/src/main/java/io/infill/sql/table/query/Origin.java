package io.infill.sql.table.query;

import io.infill.sql.syntax.Node;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The series to which the values of a column belong, by other columns of the same rows.
 *
 * @param time the column of their time, or -1
 * @param keys the columns that tell the series apart, which no name need reach
 */
record Origin(int time, List<Integer> keys) {
  static final Origin NONE = new Origin(-1, List.of());

  Origin movedBy(int columns) {
    return new Origin(
        time < 0 ? time : time + columns, keys.stream().map(key -> key + columns).toList());
  }

  /** Returns it without the keys that lie past some columns. */
  Origin within(int width) {
    return new Origin(time, keys.stream().filter(key -> key < width).toList());
  }

  /** Returns those of the columns in some expressions, each once. */
  static List<Origin> in(List<Node> nodes) {
    Set<Origin> found = new LinkedHashSet<>();
    nodes.forEach(
        node ->
            node.forEach(
                part -> {
                  if (part.op() == Node.Op.COLUMN) {
                    found.add(part.detail(Field.class).origin());
                  }
                }));
    return List.copyOf(found);
  }

  /** Returns the columns that tell apart the series which some expressions read. */
  static List<Node> keysOf(List<Node> nodes) {
    return in(nodes).stream()
        .flatMap(each -> each.keys.stream())
        .distinct()
        .map(Field::unnamed)
        .toList();
  }
}
