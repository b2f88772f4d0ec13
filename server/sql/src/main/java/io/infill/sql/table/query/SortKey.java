package io.infill.sql.table.query;

import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.Filled;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Values;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One key of an order. Unless it says otherwise, nulls come last in both directions. */
record SortKey(Node node, boolean descending, boolean nullsFirst) {
  static SortKey ascending(Node node) {
    return new SortKey(node, false, false);
  }

  /** Orders rows by some keys, whose terms are bound now. */
  static Comparator<@Nullable Object[]> comparator(List<SortKey> keys, Function<Node, Term> bind) {
    List<Term> terms = keys.stream().map(key -> bind.apply(key.node)).toList();
    return (a, b) -> {
      int order = 0;
      for (int i = 0; order == 0 && i < terms.size(); i++) {
        Term term = terms.get(i);
        order = keys.get(i).compare(Filled.plain(term.of(a)), Filled.plain(term.of(b)));
      }
      return order;
    };
  }

  /** Orders rows by their first slots. */
  static Comparator<@Nullable Object[]> bySlots(int count) {
    return (a, b) -> {
      int order = 0;
      for (int i = 0; order == 0 && i < count; i++) {
        order = Values.compare(a[i], b[i]);
      }
      return order;
    };
  }

  /** Returns whether a list of keys starts with another. */
  static boolean startsWith(List<SortKey> keys, List<SortKey> start) {
    return keys.size() >= start.size() && keys.subList(0, start.size()).equals(start);
  }

  private int compare(@Nullable Object a, @Nullable Object b) {
    boolean reversed = (a == null || b == null) ? nullsFirst : descending;
    return reversed ? Values.compare(b, a) : Values.compare(a, b);
  }
}
