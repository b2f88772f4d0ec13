package io.infill.fill.over;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Parallel;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WindowOperator} at work, on a stretch of whole partitions at a time. Each stored row is
 * extended by the number of its group of peers, its first sort key, and for each call its arguments
 * and the count of values so far. All of those only grow, so every function is a few pointers that
 * move forward, and takes linear time whatever its frame.
 */
final class Windowing implements Chunks {
  private final Context context;
  private final WindowOperator plan;
  private final int width;
  private final RowCursor source;
  private final Stretch stretch;
  private final List<PartitionCall> functions = new ArrayList<>();
  private final boolean needsPeers;
  private final long[] valueCounts;
  private final BitSet needed;

  /** The first row of each partition of the stretch that has not been started. */
  private final Deque<Long> partitions = new ArrayDeque<>();

  private Vector @Nullable [] lastKeys;
  private int lastRow;
  private long peerGroups;
  private int given;
  private long partitionEnd;

  Windowing(Context context, WindowOperator plan, BitSet needed) {
    this.context = context;
    this.plan = plan;
    width = plan.input().width();
    this.needed = needed.get(0, width);
    stretch = new Stretch(context);
    List<Expr> read = Lists.joined(plan.partition(), SortKey.exprs(plan.order()));
    int column = width + 2;
    for (WindowCall call : plan.calls()) {
      functions.add(new PartitionCall(context, call, plan.order(), stretch, width, column));
      column += call.args().size() + 1;
      read.addAll(call.args());
    }
    needsPeers = plan.calls().stream().anyMatch(WindowCall::needsPeers);
    valueCounts = new long[functions.size()];
    source = new RowCursor(Parallel.open(context, plan.input(), Expr.reads(read, this.needed)));
  }

  @Override
  public @Nullable Chunk next() {
    if (given == stretch.chunkCount()) {
      load();
    }
    if (given == stretch.chunkCount()) {
      return null;
    }
    context.check();
    long start = stretch.start(given);
    Chunk rows = stretch.chunk(given++);
    Vector[] columns = Arrays.copyOf(rows.columns(0, width), width + functions.size());
    for (int i = 0; i < functions.size(); i++) {
      columns[width + i] = Vector.allocate(plan.calls().get(i).type(), rows.size());
    }
    for (int from = 0, to; from < rows.size(); from = to) {
      if (start + from == partitionEnd) {
        partitions.remove();
        partitionEnd = partitions.isEmpty() ? stretch.end() : partitions.getFirst();
        for (PartitionCall function : functions) {
          function.start(start + from, partitionEnd);
        }
      }
      to = (int) Math.min(rows.size(), partitionEnd - start);
      for (int i = 0; i < functions.size(); i++) {
        functions.get(i).write(start, from, to, columns[width + i]);
      }
    }
    return new Chunk(rows.size(), columns);
  }

  /** Reads the rest of a partition, and those that end in the same chunk. */
  private void load() {
    stretch.clear();
    given = 0;
    int keyCount = plan.partition().size();
    while (source.hasRow()) {
      context.check();
      Chunk rows = source.chunk();
      Vector[] keys = Expr.eval(plan.partition(), rows);
      int first = source.row();
      boolean continues = lastKeys != null && KeyTable.same(keys, first, lastKeys, lastRow);
      if (!continues && stretch.chunkCount() > 0) {
        return;
      }
      int end = first;
      while (end < rows.size()) {
        int runEnd = KeyTable.runEnd(keys, end, rows.size());
        if (runEnd == rows.size() && end > first) {
          break;
        } else if (end > first || !continues) {
          partitions.add(stretch.end() + end - first);
        }
        end = runEnd;
      }
      stretch.add(extended(source.takeUntil(end), keyCount));
    }
  }

  private Chunk extended(Chunk rows, int keyCount) {
    Vector[] keys = Expr.eval(Lists.joined(plan.partition(), SortKey.exprs(plan.order())), rows);
    Vector none = Literal.NULL.value();
    List<Vector> columns = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      columns.add(needed.get(i) ? rows.column(i) : Vector.constant(rows.column(i).type()));
    }
    columns.add(needsPeers ? peerGroups(keys, rows.size()) : none);
    columns.add(needsPeers && keys.length > keyCount ? keys[keyCount] : none);
    for (int i = 0; i < functions.size(); i++) {
      WindowCall call = plan.calls().get(i);
      Vector[] args = Expr.eval(call.args(), rows);
      columns.addAll(Arrays.asList(args));
      columns.add(call.ignoresNulls() ? valueCounts(i, args[0], rows.size()) : none);
    }
    lastKeys = keys;
    lastRow = rows.size() - 1;
    return new Chunk(rows.size(), columns.toArray(Vector[]::new));
  }

  private Vector peerGroups(Vector[] keys, int size) {
    long[] numbers = new long[size];
    for (int from = 0, to; from < size; from = to) {
      to = KeyTable.runEnd(keys, from, size);
      peerGroups +=
          from == 0 && lastKeys != null && KeyTable.same(keys, 0, lastKeys, lastRow) ? 0 : 1;
      Arrays.fill(numbers, from, to, peerGroups);
    }
    return Vector.of(DataType.INT64, numbers);
  }

  private Vector valueCounts(int call, Vector values, int size) {
    long[] counts = new long[size];
    for (int row = 0; row < size; row++) {
      valueCounts[call] += values.isNull(row) ? 0 : 1;
      counts[row] = valueCounts[call];
    }
    return Vector.of(DataType.INT64, counts);
  }
}
