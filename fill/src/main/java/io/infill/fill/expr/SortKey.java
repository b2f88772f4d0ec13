package io.infill.fill.expr;

import io.infill.fill.vector.Ordering;
import java.util.List;
import java.util.stream.IntStream;

/** One key of an order. Unless it says otherwise, nulls come last in both directions. */
public record SortKey(Expr expr, boolean descending, boolean nullsFirst) {
  public static List<SortKey> ascending(List<Expr> exprs) {
    return exprs.stream().map(expr -> new SortKey(expr, false, false)).toList();
  }

  public static List<Expr> exprs(List<SortKey> keys) {
    return keys.stream().map(SortKey::expr).toList();
  }

  /** Returns the order of rows that hold the keys' values from a column on. */
  public static Ordering ordering(List<SortKey> keys, int from) {
    return new Ordering(
        IntStream.range(0, keys.size())
            .mapToObj(
                i -> new Ordering.Key(from + i, keys.get(i).descending, keys.get(i).nullsFirst))
            .toList());
  }

  /** Returns whether rows that are in one order are in another too. */
  public static boolean implies(List<SortKey> given, List<SortKey> wanted) {
    return given.size() >= wanted.size() && given.subList(0, wanted.size()).equals(wanted);
  }

  @Override
  public String toString() {
    return expr + (descending ? " DESC" : "") + (nullsFirst ? " NULLS FIRST" : "");
  }
}
