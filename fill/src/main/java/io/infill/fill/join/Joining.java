package io.infill.fill.join;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.operator.Parallel;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.run.Sorter;
import io.infill.fill.run.Spool;
import io.infill.fill.vector.Buffer;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A join at work. If the right rows fit the budget they are one block, which the left rows probe in
 * their own order. Otherwise both sides are sorted by the keys, and each block of right rows meets
 * the left rows up to its last key. Left rows with that very key go on to the next block too, so a
 * key may have any number of rows.
 *
 * <p>On both sides the rows are extended by their keys and, for an as-of join, their time. Left
 * rows end in whether they have had a pair.
 */
final class Joining {
  /** What a block takes for each row besides its cells. */
  private static final int INDEX_BYTES = 64;

  private final Context context;
  private final JoinOperator join;
  private final int leftWidth;
  private final int rightWidth;
  private final BitSet leftNeeded;
  private final BitSet rightNeeded;
  private final List<SortKey> leftOrder;
  private final List<SortKey> rightOrder;
  private final List<DataType> rightTypes;
  private final Buffer block;
  private final Memory memory;

  Joining(Context context, JoinOperator join, BitSet needed) {
    this.context = context;
    this.join = join;
    leftWidth = join.left().width();
    rightWidth = join.right().width();
    BitSet read = Expr.reads(List.of(join.rest()), needed);
    leftNeeded = read.get(0, leftWidth);
    rightNeeded = read.get(leftWidth, leftWidth + rightWidth);
    AsOf asOf = join.asOf();
    leftOrder = order(join.leftKeys(), asOf == null ? null : asOf.leftTime());
    rightOrder = order(join.rightKeys(), asOf == null ? null : asOf.rightTime());
    rightTypes = Lists.joined(join.right().types(), Expr.types(SortKey.exprs(rightOrder)));
    block = new Buffer(rightTypes);
    memory = context.memory("a join");
  }

  /** Times go in the direction that puts a match before the left row. */
  private List<SortKey> order(List<Expr> keys, @Nullable Expr time) {
    AsOf asOf = join.asOf();
    return time == null || asOf == null
        ? SortKey.ascending(keys)
        : Lists.joined(
            SortKey.ascending(keys), List.of(new SortKey(time, !asOf.looksBack(), false)));
  }

  private Chunks open(Operator side, BitSet needed, List<Expr> more) {
    return Parallel.open(context, side, Expr.reads(more, needed))
        .map(Operators.extending(side.types(), needed, more));
  }

  private Chunks openLeft(Operator left) {
    return open(left, leftNeeded, Lists.joined(SortKey.exprs(leftOrder), List.of(Literal.FALSE)));
  }

  Chunks rows() {
    Operator right = join.right();
    if (!join.kind().keepsRight()) {
      right =
          right.where(
              Logic.and(
                  rightOrder.stream().map(key -> Logic.not(Logic.isNull(key.expr()))).toList()));
    }
    Operator ordered = right.inOrder(rightOrder);
    RowCursor rights =
        new RowCursor(
            open(ordered == null ? right : ordered, rightNeeded, SortKey.exprs(rightOrder)));
    fillBlock(rights);
    if (!rights.hasRow()) {
      return new Probe(context, join, block.take())
          .pairs(openLeft(join.left()), null)
          .then(memory::release);
    } else if (ordered == null) {
      Sorter sorter =
          new Sorter(context, rightTypes, SortKey.ordering(rightOrder, rightWidth), Long.MAX_VALUE);
      Chunk held = block.take();
      memory.release();
      for (int from = 0; from < held.size(); from += Chunk.ROWS) {
        sorter.add(held.slice(from, Math.min(held.size(), from + Chunk.ROWS)));
      }
      while (rights.hasRow()) {
        sorter.add(rights.takeUntil(rights.chunk().size()));
      }
      rights = new RowCursor(sorter.sorted());
    }
    return Chunks.chain(new Blocks(rights)).then(memory::release);
  }

  private void fillBlock(RowCursor rights) {
    while (rights.hasRow()) {
      context.check();
      block.add(rights.takeUntil(rights.chunk().size()));
      if (!memory.tryHold(blockBytes())) {
        break;
      }
    }
  }

  private long blockBytes() {
    return block.bytes() + (long) block.size() * INDEX_BYTES;
  }

  /** Gives the rows of each block in turn. */
  private final class Blocks implements Supplier<@Nullable Chunks> {
    private final RowCursor rights;
    private final RowCursor lefts =
        new RowCursor(openLeft(join.left().sorted(leftOrder, Long.MAX_VALUE)));
    private final List<Ordering.Key> keys = SortKey.ordering(leftOrder, leftWidth).keys();
    private Spool carried = new Spool(context);
    private Vector[] lastKeys = {};
    private boolean ended;

    Blocks(RowCursor rights) {
      this.rights = rights;
    }

    @Override
    public @Nullable Chunks get() {
      if (ended) {
        return null;
      }
      Chunk rows = nextBlock();
      ended = !rights.hasRow();
      Spool earlier = carried;
      Spool later = new Spool(context);
      carried = later;
      Chunks input = Chunks.each(List.<Chunks>of(earlier::poll, this::nextLefts), each -> each);
      boolean carries =
          !ended && join.asOf() == null && Arrays.stream(lastKeys).noneMatch(key -> key.isNull(0));
      return new Probe(context, join, rows)
          .pairs(
              input,
              carries
                  ? new Probe.Carry((chunk, row) -> compareToLast(chunk, row) == 0, later)
                  : null);
    }

    /**
     * In an as-of join the rows at a block's last time are all in it, and start the next one too.
     */
    private Chunk nextBlock() {
      fillBlock(rights);
      Chunk rows = block.take();
      lastKeys = rows.columns(rightWidth, rightTypes.size());
      int last = rows.size() - 1;
      Arrays.setAll(lastKeys, i -> lastKeys[i].cell(last));
      if (join.asOf() == null) {
        return rows;
      }
      block.add(rows);
      while (rights.hasRow() && isLast(rights.chunk(), rights.row())) {
        block.add(rights.takeUntil(rights.row() + 1));
        memory.hold(blockBytes());
      }
      rows = block.take();
      int from = last;
      while (from > 0 && isLast(rows, from - 1)) {
        from--;
      }
      block.add(rows, from, rows.size());
      return rows;
    }

    private boolean isLast(Chunk rows, int row) {
      return KeyTable.same(lastKeys, 0, rows.columns(rightWidth, rightTypes.size()), row);
    }

    private int compareToLast(Chunk rows, int row) {
      int order = 0;
      for (int i = 0; i < keys.size() && order == 0; i++) {
        order = keys.get(i).compare(rows.column(leftWidth + i), row, lastKeys[i], 0);
      }
      return order;
    }

    private @Nullable Chunk nextLefts() {
      if (!lefts.hasRow()) {
        return null;
      }
      int end = lefts.row();
      while (end < lefts.chunk().size() && (ended || compareToLast(lefts.chunk(), end) <= 0)) {
        end++;
      }
      return end == lefts.row() ? null : lefts.takeUntil(end);
    }
  }
}
