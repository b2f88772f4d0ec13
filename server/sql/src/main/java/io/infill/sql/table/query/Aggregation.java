package io.infill.sql.table.query;

import io.infill.sql.table.flow.Peek;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Sorter;
import io.infill.sql.table.flow.Work;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Merges what the sources give for each group, in bounded memory. */
final class Aggregation {
  private final Work work;
  private final Grouping grouping;
  private final Comparator<@Nullable Object[]> byKeys;
  private final boolean followsTime;

  Aggregation(Work work, Grouping grouping) {
    this.work = work;
    this.grouping = grouping;
    byKeys = SortKey.bySlots(grouping.keys().size());
    followsTime = grouping.followsTime();
  }

  /** Returns a row for each group that has data, in the order of the keys. */
  RowStream groups(List<? extends Source> sources) {
    return new Partitions(work, grouping.table(), grouping.order())
        .read(sources, some -> combine(new Peek(inOrder(some))));
  }

  private RowStream inOrder(List<Source> sources) {
    if (followsTime && Partitions.canMerge(sources, grouping.input())) {
      return Sorter.merge(sources.stream().map(one -> one.partials(grouping)).toList(), byKeys);
    }
    RowStream partials = RowStream.each(sources, one -> one.partials(grouping));
    Sorter sorter = new Sorter(work, byKeys, Long.MAX_VALUE);
    Map<@Nullable Object[], @Nullable Object[]> groups = new TreeMap<>(byKeys);
    long bytes = 0;
    for (@Nullable Object[] row = partials.next(); row != null; row = partials.next()) {
      @Nullable Object[] held = groups.putIfAbsent(row, row);
      if (held != null) {
        grouping.merge(held, row);
      } else {
        bytes += Sorter.weight(row);
      }
      if (bytes > work.memory()) {
        sorter.add(RowStream.of(groups.values()));
        groups.clear();
        bytes = 0;
      }
    }
    return sorter.add(RowStream.of(groups.values())).sorted();
  }

  private RowStream combine(Peek partials) {
    return () -> {
      @Nullable Object[] group = partials.next();
      while (group != null) {
        @Nullable Object[] more = partials.nextIfLike(group, byKeys);
        if (more == null) {
          break;
        }
        grouping.merge(group, more);
      }
      return group;
    };
  }
}
