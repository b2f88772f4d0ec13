package io.infill.sql.table.query;

import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The columns that a SELECT computes: its items, then those that only its later steps read. */
final class SelectList {
  final List<Node> nodes;
  private final List<Node> items;
  private final Map<Node, Integer> columns = new HashMap<>();

  /** Where a fill follows, {@code filled(x)} is x until then. */
  SelectList(List<Node> items, boolean isFilled) {
    this.items = items;
    nodes = new ArrayList<>(items);
    if (isFilled) {
      nodes.replaceAll(FillMethod::toFill);
    }
  }

  /** Adds a column that no fill changes, and returns its number. */
  int add(Node node) {
    nodes.add(node);
    return nodes.size() - 1;
  }

  /** Returns the column of a node, which is added unless it is there. */
  int columnOf(Node node) {
    for (int i = columns.isEmpty() ? 0 : items.size(); i < items.size(); i++) {
      columns.putIfAbsent(items.get(i), i);
    }
    return columns.computeIfAbsent(node, this::add);
  }

  /**
   * Returns the series of each item, and adds the columns that tell them apart.
   *
   * @param groups how the rows form series, if they are groups or slices
   */
  List<Origin> origins(@Nullable RowSeries groups) {
    List<Integer> selected = items.stream().map(Field::columnOf).toList();
    if (groups != null) {
      return Collections.nCopies(
          items.size(),
          Origin.at(
              groups.time() == null ? -1 : items.indexOf(groups.time()),
              columnsOf(groups.groups())));
    }
    Map<Origin, Origin> known = new HashMap<>();
    return items.stream()
        .map(
            item ->
                known.computeIfAbsent(
                    Origin.of(List.of(item), selected::contains),
                    read ->
                        new Origin(
                            read.times().stream()
                                .map(selected::indexOf)
                                .filter(column -> column >= 0)
                                .toList(),
                            columnsOf(read.keyNodes()))))
        .toList();
  }

  private List<Integer> columnsOf(List<Node> keys) {
    return keys.stream().map(this::columnOf).toList();
  }
}
