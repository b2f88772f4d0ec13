package io.infill.fill.group;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.Step;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.request.Shape;
import io.infill.fill.run.Context;
import io.infill.fill.time.Steps;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import io.infill.fill.window.WindowGrid;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives each row once for each window that holds it, with the window's index added. The rows come
 * in the order of their time, which is their column 0.
 *
 * @param first the first window that counts
 * @param last the last one
 * @param after how far past their range the windows are cut
 * @param apart whether no two windows overlap, so that the result is in their order
 */
public record WindowRows(
    Operator input, WindowGrid grid, long first, long last, long after, boolean apart)
    implements Operator {
  public static WindowRows of(Operator input, Shape.Numbered some, TimePrecision precision) {
    Step width = some.windows().width();
    Step step = some.windows().step();
    boolean apart =
        width.equals(step)
            || (Steps.isFixed(width) && Steps.isFixed(step) && width.ticks() <= step.ticks());
    return new WindowRows(
        input, WindowGrid.of(some, precision), some.first(), some.last(), some.after(), apart);
  }

  @Override
  public List<DataType> types() {
    return Lists.joined(input.types(), List.of(DataType.INT64));
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Put the rows into windows";
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    BitSet read = needed.get(0, input.width());
    read.set(0);
    Chunks source = input.open(context, read);
    return Chunks.chain(
        () -> {
          Chunk rows = source.next();
          return rows == null ? null : windowsOf(context, rows);
        });
  }

  private Chunks windowsOf(Context context, Chunk rows) {
    Vector times = rows.column(0);
    long end = Math.min(last, grid.lastStartingBy(times.bits(rows.size() - 1)));
    long[] next = {Math.max(first, grid.firstReaching(times.bits(0)))};
    boolean[] ended = {false};
    return () -> {
      while (!ended[0] && next[0] <= end) {
        context.check();
        long index = next[0];
        int from = rowsBefore(times, rows.size(), grid.from(index), false);
        int to = rowsBefore(times, rows.size(), grid.to(index, after), true);
        ended[0] = index == end || from == rows.size();
        next[0] = ended[0] ? index : Math.max(index + 1, grid.firstReaching(times.bits(from)));
        if (from < to) {
          return rows.slice(from, to).with(Vector.constant(DataType.INT64, index));
        }
      }
      return null;
    };
  }

  private static int rowsBefore(Vector times, int size, long time, boolean orAt) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times.bits(middle) < time || (orAt && times.bits(middle) == time)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    return SortKey.implies(
            SortKey.ascending(apart ? List.of(slot(input.width())) : List.of()), keys)
        ? this
        : null;
  }
}
