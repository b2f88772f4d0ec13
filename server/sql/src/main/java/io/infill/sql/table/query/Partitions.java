package io.infill.sql.table.query;

import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.store.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Orders sources by the first keys of an order, as far as those depend on the device alone. Rows
 * then need ordering only within each set of sources that tie, and one set is read at a time.
 */
final class Partitions {
  private static final int MOST_MERGED = 32;
  private static final int MOST_OPEN_SERIES = 512;

  private final Layout layout;
  private final int keyCount;
  private final Comparator<@Nullable Object[]> order;

  Partitions(Work work, Table table, List<SortKey> keys) {
    List<SortKey> first =
        keys.stream().takeWhile(key -> Layout.isPerDevice(table, key.node())).toList();
    keyCount = first.size();
    layout = new Layout(table);
    order = SortKey.comparator(first, new Binder(work.run(), layout)::bind);
  }

  /** Returns whether sources can be read side by side: each series holds a decoded page. */
  static boolean canMerge(List<Source> sources, Layout layout) {
    int count = sources.size();
    return count == 1
        || (count <= MOST_MERGED && count * layout.columns().size() <= MOST_OPEN_SERIES);
  }

  /** Returns how many of the keys are the same in all rows of a partition. */
  int keyCount() {
    return keyCount;
  }

  RowStream read(List<? extends Source> sources, Function<List<Source>, RowStream> partition) {
    Map<@Nullable Object[], List<Source>> sets = new TreeMap<>(order);
    for (Source source : sources) {
      sets.computeIfAbsent(layout.constants(source), key -> new ArrayList<>()).add(source);
    }
    return RowStream.each(List.copyOf(sets.values()), partition);
  }
}
