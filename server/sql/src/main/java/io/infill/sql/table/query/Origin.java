package io.infill.sql.table.query;

import io.infill.sql.syntax.Node;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * The series to which the values of a column belong, by other columns of the same rows.
 *
 * @param times the column of their time, if any, and then those that a join has made equal to it
 * @param keys the columns that tell the series apart, which no name need reach
 */
record Origin(List<Integer> times, List<Integer> keys) {
  static final Origin NONE = new Origin(List.of(), List.of());

  /** Returns one with its time in a column, or with none for -1. */
  static Origin at(int time, List<Integer> keys) {
    return new Origin(time < 0 ? List.of() : List.of(time), keys);
  }

  /** Returns the column of the time, or -1. */
  int time() {
    return times.isEmpty() ? -1 : times.get(0);
  }

  List<Node> keyNodes() {
    return keys.stream().map(Field::unnamed).toList();
  }

  /** Returns it with other numbers for its columns. */
  Origin map(IntUnaryOperator columns) {
    return new Origin(
        times.stream().map(columns::applyAsInt).distinct().toList(),
        keys.stream().map(columns::applyAsInt).distinct().toList());
  }

  /** Returns it without the keys that lie past some columns. */
  Origin within(int width) {
    return new Origin(times, keys.stream().filter(key -> key < width).toList());
  }

  /**
   * Returns the one series to which some expressions belong. If they read several, it is the first
   * with a preferred time, or else the first; of those at the same time, the leftmost. The keys of
   * the others must not count, or a change of price would cut a meter's curve in two.
   */
  static Origin of(List<Node> nodes, IntPredicate preferred) {
    Set<Origin> read = new LinkedHashSet<>();
    nodes.forEach(
        node ->
            node.forEach(
                part -> {
                  if (part.op() == Node.Op.COLUMN) {
                    read.add(part.detail(Field.class).origin());
                  }
                }));
    List<Integer> times = read.stream().flatMap(each -> each.times.stream()).toList();
    if (times.isEmpty()) {
      return at(-1, read.stream().flatMap(each -> each.keys.stream()).distinct().toList());
    }
    int time = times.stream().filter(preferred::test).findFirst().orElse(times.get(0));
    Origin leftmost =
        read.stream()
            .filter(each -> each.times.contains(time))
            .min(Comparator.comparingInt(Origin::time))
            .orElseThrow();
    return new Origin(
        Stream.concat(Stream.of(time), leftmost.times.stream()).distinct().toList(), leftmost.keys);
  }
}
