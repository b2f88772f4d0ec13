package io.infill.fill.group;

import io.infill.fill.expr.Expr;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.run.Sorter;
import io.infill.fill.vector.Buffer;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Groups rows that come in any order. Once the budget is used up it starts no further group: the
 * rows of those are sorted, which can spill, and grouped as a stream.
 */
final class HashedGroups {
  /** The table doubles as it grows, and its results are sorted. */
  private static final int ROOM = 3;

  private final Context context;
  private final Grouping grouping;
  private final int keyCount;
  private final KeyTable table;
  private final GroupStates groups;
  private final Memory memory;
  private @Nullable Sorter overflow;

  HashedGroups(Context context, Grouping grouping) {
    this.context = context;
    this.grouping = grouping;
    keyCount = grouping.keys().size();
    table = new KeyTable(Expr.types(grouping.keys()));
    groups = new GroupStates(grouping);
    memory = context.memory("its groups");
  }

  Chunks of(Chunks rows) {
    rows.forEach(this::add);
    Ordering byKeys = Ordering.ascending(0, keyCount);
    Chunk all = groups.rows(table.keys());
    int[] order =
        grouping.partial()
            ? IntStream.range(0, all.size()).toArray()
            : byKeys.sort(all, context::check);
    memory.hold(all.bytes());
    Chunks held = Buffer.inOrder(all, order, all.size()).then(memory::release);
    if (overflow == null) {
      return held;
    }
    List<Chunks> both = List.of(held, new SortedGroups(context, grouping, overflow.sorted()));
    return grouping.partial()
        ? Chunks.each(both, each -> each)
        : RowCursor.merge(both, grouping.types(), byKeys);
  }

  private void add(Chunk rows) {
    context.check();
    Vector[] keys = rows.columns(0, keyCount);
    groups.load(rows);
    Sorter others = overflow;
    int[] left = new int[others == null ? 0 : rows.size()];
    int count = 0;
    for (int row = 0; row < rows.size(); ) {
      int end = KeyTable.runEnd(keys, row, rows.size());
      int group = others == null ? table.add(keys, row) : table.find(keys, row);
      if (group >= 0) {
        groups.add(group, row, end);
        row = end;
      }
      while (row < end) {
        left[count++] = row++;
      }
    }
    long bytes = table.bytes() + groups.bytes();
    if (others != null || !memory.tryHold(ROOM * bytes)) {
      memory.hold(bytes);
      if (others == null) {
        overflow =
            new Sorter(
                context,
                Expr.types(grouping.columns()),
                Ordering.ascending(0, keyCount),
                Long.MAX_VALUE);
      } else if (count > 0) {
        others.add(rows.select(left, count));
      }
    }
  }
}
