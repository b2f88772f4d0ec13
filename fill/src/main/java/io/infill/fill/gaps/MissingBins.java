package io.infill.fill.gaps;

import io.infill.engine.DataType;
import io.infill.fill.TimeGrid;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Adds a row for each bin that a group lacks, in which all but the keys are null. The input has a
 * row for each of its first columns, the keys, and is in their order; the last key is the bin.
 *
 * @param ranges the times whose bins each group gets, as from, to, from, to…; null for those from
 *     its first row to its last. Rows after them are left as they are
 * @param ofNext the columns that an added row takes from the next row of its group, so that a fill
 *     need not wait for that through a long gap
 * @param limit how many rows are read at most, which only the setting max_windows cares about
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record MissingBins(
    Operator input,
    int bin,
    TimeGrid grid,
    long @Nullable [] ranges,
    List<Integer> ofNext,
    long limit)
    implements Operator {
  @Override
  public List<DataType> types() {
    return input.types();
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Add the missing bins of #" + bin;
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    BitSet read = (BitSet) needed.clone();
    read.set(0, bin + 1);
    return new Completion(context, new RowCursor(input.open(context, read)), read);
  }

  /** Refuses more windows, from one index to another, than the setting allows. */
  public static void requireFew(Context context, BigInteger count, long limit) {
    long most = context.database().settings().maxWindows();
    if (limit > most && count.compareTo(BigInteger.valueOf(most)) > 0) {
      throw Refusals.limit(
          "The query asks for %s windows, but the limit is %s (the setting max_windows)"
              .formatted(count, most));
    }
  }

  /** Returns how many indexes run from first to last. */
  public static BigInteger count(long first, long last) {
    return BigInteger.valueOf(last).subtract(BigInteger.valueOf(first)).add(BigInteger.ONE);
  }

  private MissingBins over(Operator other) {
    return new MissingBins(other, bin, grid, ranges, ofNext, limit);
  }

  @Override
  public Operator where(Expr condition) {
    return bin == 0
        ? FilterOperator.of(this, condition)
        : Operators.whereBelow(condition, column -> column < bin, part -> over(input.where(part)));
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> wanted) {
    List<SortKey> own = SortKey.ascending(Slot.range(types(), 0, bin + 1));
    return SortKey.implies(own, wanted) || SortKey.implies(wanted, own) ? this : null;
  }

  @Override
  public Operator about(long most) {
    return new MissingBins(input, bin, grid, ranges, ofNext, Math.min(limit, most));
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    return limit != Long.MAX_VALUE
        ? List.of(this)
        : Operators.splitGroups(this, input, Slot.range(types(), 0, bin), together, this::over);
  }

  private final class Completion implements Chunks {
    private final Context context;
    private final RowCursor source;
    private final BitSet needed;
    private final Vector[] nulls = Chunk.nulls(types());
    private final int mostRows;

    /** The indexes of the bins, as first, last, first, last… */
    private long[] spans = new long[0];

    private Vector @Nullable [] group;
    private Vector @Nullable [] latest;
    private boolean started;
    private int span;
    private long index;

    Completion(Context context, RowCursor source, BitSet needed) {
      this.context = context;
      this.source = source;
      this.needed = needed;
      mostRows = Chunk.rowsOf(needed.cardinality());
      if (ranges != null) {
        findSpans(ranges);
      }
    }

    private void findSpans(long[] times) {
      spans = new long[times.length];
      int size = 0;
      BigInteger total = BigInteger.ZERO;
      for (int i = 0; i < times.length; i += 2) {
        long first = grid.floor(times[i]);
        boolean joins = size > 0 && spans[size - 1] == first;
        size += joins ? 0 : 2;
        spans[size - 2] = joins ? spans[size - 2] : first;
        spans[size - 1] = grid.floor(times[i + 1]);
        total =
            total
                .add(count(first, spans[size - 1]))
                .subtract(joins ? BigInteger.ONE : BigInteger.ZERO);
      }
      spans = Arrays.copyOf(spans, size);
      requireFew(context, total, limit);
    }

    @Override
    public @Nullable Chunk next() {
      context.check();
      if (group == null && latest != null && hasRowOf(latest)) {
        Chunk rest = source.chunk();
        return source.takeUntil(KeyTable.runEnd(rest.columns(0, bin), source.row(), rest.size()));
      } else if (group == null && !startGroup()) {
        return null;
      }
      Vector[] keys = Objects.requireNonNull(group);
      Chunk stored = hasRowOf(keys) ? source.chunk() : null;
      int row = source.row();
      int end = stored == null ? row : KeyTable.runEnd(stored.columns(0, bin), row, stored.size());
      if (stored != null && ranges == null) {
        spans[1] = grid.floor(stored.column(bin).bits(end - 1));
        requireFew(context, count(spans[0], spans[1]), limit);
      }
      long left = spans[span + 1] - index;
      int[] rows = new int[left < 0 || left >= mostRows ? mostRows : (int) left + 1];
      int[] nextRows = new int[ofNext.isEmpty() ? 0 : rows.length];
      long[] labels = new long[rows.length];
      int size = 0;
      // The next chunk may hold more rows of this group, so this one ends with the last in hand.
      while (group != null && size < rows.length && (stored == null || row < stored.size())) {
        labels[size] = grid.time(index);
        boolean has = stored != null && row < end && stored.column(bin).bits(row) == labels[size];
        if (nextRows.length > 0) {
          nextRows[size] = row < end ? row : -1;
        }
        rows[size] = has ? row++ : -1;
        advance(labels[size++]);
      }
      Vector[] columns = nulls.clone();
      System.arraycopy(keys, 0, columns, 0, bin);
      columns[bin] = Vector.of(DataType.TIMESTAMP, labels);
      for (int i = needed.nextSetBit(bin + 1);
          stored != null && i >= 0;
          i = needed.nextSetBit(i + 1)) {
        columns[i] = stored.column(i).gatherOrNull(ofNext.contains(i) ? nextRows : rows, size);
      }
      source.moveTo(row);
      if (ranges == null && group == null && hasRowOf(keys)) {
        group = keys;
        span = 0;
        index = spans[1] + 1;
      }
      return new Chunk(size, columns);
    }

    private boolean hasRowOf(Vector[] keys) {
      return source.hasRow()
          && KeyTable.same(keys, 0, source.chunk().columns(0, bin), source.row());
    }

    /** Where a zone skipped a whole day, two indexes have one time. */
    private void advance(long label) {
      boolean ended;
      do {
        ended = index++ == spans[span + 1];
      } while (!ended && grid.time(index) == label);
      if (ended) {
        span += 2;
        group = span == spans.length ? null : group;
        index = span == spans.length ? index : spans[span];
      }
    }

    /** Without other keys there is one group, even if it has no row. */
    private boolean startGroup() {
      boolean exists = source.hasRow() || (!started && bin == 0 && ranges != null);
      started = true;
      if (exists && ranges == null) {
        spans = new long[] {grid.floor(source.chunk().column(bin).bits(source.row())), 0};
      }
      if (!exists || spans.length == 0) {
        return false;
      }
      Vector[] keys = new Vector[bin];
      Arrays.setAll(keys, i -> source.chunk().column(i).cell(source.row()));
      group = latest = keys;
      span = 0;
      index = spans[0];
      return true;
    }
  }
}
