package io.infill.sql.oracle;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** When two answers are the same: doubles to twelve digits, and all else exactly. */
final class Likeness {
  private static final double TOLERANCE = 1e-12;

  private Likeness() {}

  /** Fails unless the rows are the same, as lists or else as bags. */
  static void require(
      String query, List<List<Object>> actual, List<List<Object>> expected, boolean ordered) {
    List<List<Object>> got = ordered ? actual : sorted(actual);
    List<List<Object>> wanted = ordered ? expected : sorted(expected);
    for (int row = 0; row < Math.max(got.size(), wanted.size()); row++) {
      List<Object> a = row < got.size() ? got.get(row) : List.of();
      List<Object> b = row < wanted.size() ? wanted.get(row) : List.of();
      if (a.size() != b.size()
          || !IntStream.range(0, a.size()).allMatch(i -> isSame(a.get(i), b.get(i)))) {
        throw new AssertionError(
            "%s%nRow %d of %d is %s, but of the %d expected it is %s"
                .formatted(query, row, got.size(), a, wanted.size(), b));
      }
    }
  }

  private static boolean isSame(Object a, Object b) {
    return Objects.equals(a, b)
        || (a instanceof Double x
            && b instanceof Double y
            && Math.abs(x - y) <= TOLERANCE * Math.max(1, Math.min(Math.abs(x), Math.abs(y))));
  }

  /** The last digits of a double must not decide the order. */
  private static List<List<Object>> sorted(List<List<Object>> rows) {
    record Keyed(String key, List<Object> row) {}
    List<Keyed> keyed = new ArrayList<>();
    for (List<Object> row : rows) {
      StringBuilder key = new StringBuilder();
      for (Object cell : row) {
        key.append(cell instanceof Double x ? (Object) Math.rint(x * 1e7 + 0.6180339) : cell)
            .append('|');
      }
      keyed.add(new Keyed(key.toString(), row));
    }
    return keyed.stream().sorted(Comparator.comparing(Keyed::key)).map(Keyed::row).toList();
  }
}
