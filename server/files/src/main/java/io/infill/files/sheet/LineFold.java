package io.infill.files.sheet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * How one line of a file holds several rows.
 *
 * @param hidden the columns that only show in the place of others
 * @param once the columns that belong to the line's first row alone
 */
record LineFold(List<Part> parts, Set<Integer> hidden, List<Integer> once) {
  /**
   * One of the rows.
   *
   * @param moves for some of its columns, where the line has their cells
   * @param values the line's cells of which one must be filled
   * @param seconds how long after the line's time it lies
   */
  record Part(Map<Integer, Integer> moves, List<Integer> values, int seconds) {}

  /** Returns the columns that any part fills. */
  int[] slots() {
    return parts.stream()
        .flatMap(part -> part.moves.keySet().stream())
        .mapToInt(Integer::intValue)
        .distinct()
        .toArray();
  }

  /** Finds series that stand side by side, each after a time column of its own. */
  static Optional<LineFold> ofPairs(List<Title> titles, List<FirstLines.Kind> kinds, int time) {
    List<Integer> times =
        IntStream.range(0, titles.size())
            .filter(
                i ->
                    kinds.get(i).isDate()
                        && (titles.get(i).equals(titles.get(time)) || leadsItsValues(titles, i)))
            .boxed()
            .toList();
    if (times.size() < 2 || times.get(0) != time || titles.get(time).name().isEmpty()) {
      return Optional.empty();
    }
    List<Part> parts = new ArrayList<>();
    for (int i = 0; i < times.size(); i++) {
      List<Integer> values =
          IntStream.range(times.get(i) + 1, i + 1 < times.size() ? times.get(i + 1) : titles.size())
              .filter(column -> !titles.get(column).name().isEmpty())
              .boxed()
              .toList();
      if (values.isEmpty()) {
        return Optional.empty();
      }
      Map<Integer, Integer> moves = new HashMap<>(Map.of(time, times.get(i)));
      values.forEach(column -> moves.put(column, column));
      parts.add(new Part(moves, values, 0));
    }
    return Optional.of(new LineFold(parts, Set.copyOf(times.subList(1, times.size())), List.of()));
  }

  // As in "Flow Time", "Flow ValueY".
  private static boolean leadsItsValues(List<Title> titles, int column) {
    String name = titles.get(column).name();
    return name.endsWith(" Time")
        && column + 1 < titles.size()
        && titles
            .get(column + 1)
            .name()
            .startsWith(name.substring(0, name.length() - "Time".length()) + "Value");
  }
}
