package io.infill.fill.join;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.run.Context;
import io.infill.fill.run.Spool;
import io.infill.fill.vector.Buffer;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A block of right rows, listed by key, in which left rows look for their pairs. See {@link
 * Joining}.
 */
final class Probe {
  /** Takes the left rows that the next block must meet too. */
  record Carry(BiPredicate<Chunk, Integer> goesOn, Spool rows) {}

  private final Context context;
  private final JoinOperator join;
  private final Chunk block;
  private final int leftWidth;
  private final int rightWidth;
  private final int keyCount;
  private final KeyTable keys;
  private final BitSet paired = new BitSet();

  /** The rows of key k are at [starts[k], starts[k + 1]) of the list, for an as-of join by time. */
  private final int[] starts;

  private final int[] list;

  Probe(Context context, JoinOperator join, Chunk block) {
    this.context = context;
    this.join = join;
    this.block = block;
    leftWidth = join.left().width();
    rightWidth = join.right().width();
    keyCount = join.rightKeys().size();
    keys = new KeyTable(Expr.types(join.rightKeys()));
    Vector[] columns = block.columns(rightWidth, rightWidth + keyCount);
    int[] ids = new int[block.size()];
    for (int row = 0, end; row < ids.length; row = end) {
      end = KeyTable.runEnd(columns, row, ids.length);
      Arrays.fill(ids, row, end, keys.add(columns, row));
    }
    starts = new int[keys.size() + 2];
    for (int id : ids) {
      starts[id + 2]++;
    }
    for (int id = 2; id < starts.length; id++) {
      starts[id] += starts[id - 1];
    }
    list = new int[ids.length];
    for (int row :
        Ordering.ascending(rightWidth + keyCount, block.width()).sort(block, context::check)) {
      list[starts[ids[row] + 1]++] = row;
    }
  }

  /** Returns the joined rows of some left rows, then the right rows that an outer join keeps. */
  Chunks pairs(Chunks lefts, @Nullable Carry carry) {
    Chunks joined =
        Chunks.chain(
            () -> {
              Chunk rows = lefts.next();
              return rows == null ? null : new Pairs(rows, carry).map(each -> each);
            });
    return Chunks.each(List.<Supplier<Chunks>>of(() -> joined, this::unpaired), Supplier::get);
  }

  private Chunks unpaired() {
    if (!join.kind().keepsRight()) {
      return Chunks.EMPTY;
    }
    int[] rows = IntStream.range(0, block.size()).filter(row -> !paired.get(row)).toArray();
    Vector[] nulls = Chunk.nulls(join.left().types());
    return Buffer.inOrder(block, rows, rows.length)
        .map(chunk -> new Chunk(chunk.size(), nulls).with(chunk.columns(0, rightWidth)));
  }

  /**
   * The pairs of one chunk, which may give empty ones. A right row of -1 ends a left row's pairs.
   */
  private final class Pairs implements Chunks {
    private final Chunk lefts;
    private final @Nullable Carry carry;
    private final Vector[] leftKeys;
    private final Vector hasPair;
    private int row = -1;
    private int from;
    private int to = -1;

    Pairs(Chunk lefts, @Nullable Carry carry) {
      this.lefts = lefts;
      this.carry = carry;
      leftKeys = lefts.columns(leftWidth, lefts.width() - 1);
      hasPair = Vector.allocate(DataType.BOOLEAN, lefts.size());
      hasPair.set(0, lefts.column(lefts.width() - 1), 0, lefts.size());
    }

    @Override
    public @Nullable Chunk next() {
      context.check();
      int[] leftRows = new int[Chunk.rowsOf(leftWidth + rightWidth)];
      int[] rightRows = new int[leftRows.length];
      int count = 0;
      while (count < leftRows.length && (from <= to || nextRow())) {
        leftRows[count] = row;
        rightRows[count++] = from < to ? list[from] : -1;
        from++;
      }
      if (count == 0) {
        carryOn();
        return null;
      }
      boolean[] passes = test(leftRows, rightRows, count);
      int kept = 0;
      for (int i = 0; i < count; i++) {
        boolean pads =
            rightRows[i] < 0
                && join.kind().keepsLeft()
                && !hasPair.isTrue(leftRows[i])
                && !goesOn(leftRows[i]);
        if (passes[i]) {
          hasPair.set(leftRows[i], 1);
          paired.set(rightRows[i]);
        }
        if (passes[i] || pads) {
          leftRows[kept] = leftRows[i];
          rightRows[kept++] = rightRows[i];
        }
      }
      return joined(leftRows, rightRows, kept);
    }

    private boolean nextRow() {
      if (row + 1 == lefts.size()) {
        return false;
      }
      row++;
      boolean hasNull = false;
      for (Vector key : leftKeys) {
        hasNull |= key.isNull(row);
      }
      int id =
          hasNull
              ? -1
              : keys.find(join.asOf() == null ? leftKeys : Arrays.copyOf(leftKeys, keyCount), row);
      from = id < 0 ? 0 : starts[id];
      to = id < 0 ? 0 : starts[id + 1];
      AsOf asOf = join.asOf();
      if (asOf != null && from < to) {
        keepNearest(asOf, leftKeys[keyCount].bits(row));
      }
      return true;
    }

    private void keepNearest(AsOf asOf, long time) {
      from = firstPast(asOf.from(time), true);
      to = asOf.canMatch(time) ? firstPast(asOf.to(time), false) : from;
      if (from < to && asOf.looksBack()) {
        from = firstPast(timeAt(to - 1), true);
      } else if (from < to) {
        to = firstPast(timeAt(from), false);
      }
    }

    private long timeAt(int position) {
      return block.column(rightWidth + keyCount).bits(list[position]);
    }

    /** Returns the first position in [from, to] whose time is after one, or {@code orAt} it. */
    private int firstPast(long time, boolean orAt) {
      int low = from;
      int high = to;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (timeAt(middle) < time || (timeAt(middle) == time && !orAt)) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }

    private boolean[] test(int[] leftRows, int[] rightRows, int count) {
      int[] real = IntStream.range(0, count).filter(i -> rightRows[i] >= 0).toArray();
      Vector holds =
          join.rest().equals(Literal.TRUE) || real.length == 0
              ? Literal.TRUE.value()
              : join.rest().eval(joined(leftRows, rightRows, count).select(real, real.length));
      boolean[] passes = new boolean[count];
      for (int i = 0; i < real.length; i++) {
        passes[real[i]] = holds.isTrue(i);
      }
      return passes;
    }

    private Chunk joined(int[] leftRows, int[] rightRows, int count) {
      Vector[] columns = new Vector[leftWidth + rightWidth];
      for (int i = 0; i < columns.length; i++) {
        columns[i] =
            i < leftWidth
                ? lefts.column(i).gather(leftRows, count)
                : block.column(i - leftWidth).gatherOrNull(rightRows, count);
      }
      return new Chunk(count, columns);
    }

    private boolean goesOn(int left) {
      return carry != null && carry.goesOn.test(lefts, left);
    }

    private void carryOn() {
      int[] rows =
          IntStream.range(0, carry == null ? 0 : lefts.size()).filter(this::goesOn).toArray();
      if (carry != null && rows.length > 0) {
        carry.rows.add(
            new Chunk(lefts.size(), lefts.columns(0, lefts.width() - 1))
                .with(hasPair)
                .select(rows, rows.length));
      }
    }
  }
}
