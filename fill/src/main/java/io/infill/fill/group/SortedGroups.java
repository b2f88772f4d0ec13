package io.infill.fill.group;

import io.infill.fill.expr.Expr;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Buffer;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import org.jspecify.annotations.Nullable;

/** Groups rows that come group by group, a chunk of groups at a time. */
final class SortedGroups implements Chunks {
  private final Context context;
  private final Grouping grouping;
  private final RowCursor source;
  private final Memory memory;
  private final Buffer keysOfGroups;
  private final int keyCount;
  private final int mostGroups;
  private boolean started;

  /** How many groups began in the last chunk; the next is likely to start as many. */
  private int lastCount;

  SortedGroups(Context context, Grouping grouping, Chunks rows) {
    this.context = context;
    this.grouping = grouping;
    source = new RowCursor(rows);
    memory = context.memory("the values of one group");
    keysOfGroups = new Buffer(Expr.types(grouping.keys()));
    keyCount = grouping.keys().size();
    mostGroups = Chunk.rowsOf(keyCount + grouping.calls().size());
  }

  @Override
  public @Nullable Chunk next() {
    boolean owesRow = !started && keyCount == 0;
    started = true;
    if (!source.hasRow() && !owesRow) {
      memory.release();
      return null;
    }
    GroupStates groups = new GroupStates(grouping);
    groups.start(0);
    Vector[] last = {};
    int lastRow = 0;
    int group = -1;
    for (boolean full = false; !full && source.hasRow(); ) {
      context.check();
      Chunk rows = source.chunk();
      Vector[] keys = rows.columns(0, keyCount);
      groups.load(rows);
      boolean large = groups.bytes() + keysOfGroups.bytes() > Chunk.TEXT_BYTES;
      int row = source.row();
      boolean continues = group >= 0 && KeyTable.same(keys, row, last, lastRow);
      int[] starts = new int[Math.min(rows.size() - row, mostGroups)];
      int count = 0;
      groups.reserve(group + 1 + (keyCount == 0 ? 0 : Math.min(starts.length, lastCount)));
      for (; row < rows.size(); continues = false) {
        full = !continues && (group + 1 == mostGroups || large);
        if (full) {
          break;
        }
        if (!continues) {
          group++;
          starts[count++] = row;
        }
        int end = KeyTable.runEnd(keys, row, rows.size());
        groups.add(group, row, end);
        row = end;
      }
      keysOfGroups.add(count == rows.size() ? rows : rows.select(starts, count));
      lastCount = count;
      last = keys;
      lastRow = row - 1;
      source.moveTo(row);
      memory.hold(large ? groups.bytes() : 0);
    }
    return groups.rows(keysOfGroups.take().columns());
  }
}
