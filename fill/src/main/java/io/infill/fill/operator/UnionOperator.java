package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.RowCursor;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of several plans of the same types: one after another or, if each is in an order,
 * merged. A part is made only when its turn comes.
 *
 * @param independent whether the parts may be made and read on any thread
 */
public record UnionOperator(
    List<DataType> types,
    int count,
    IntFunction<Operator> parts,
    List<SortKey> order,
    boolean independent)
    implements Operator {
  private static final int MOST_EXPLAINED = 4;

  public static Operator of(List<Operator> parts) {
    return merging(parts, List.of());
  }

  /** Merges plans that are each in an order. Among ties, earlier plans come first. */
  public static Operator merging(List<Operator> parts, List<SortKey> order) {
    return parts.size() == 1
        ? parts.get(0)
        : new UnionOperator(parts.get(0).types(), parts.size(), parts::get, order, false);
  }

  @Override
  public List<Operator> inputs() {
    return IntStream.range(0, Math.min(count, MOST_EXPLAINED)).mapToObj(parts).toList();
  }

  @Override
  public String describe() {
    return order.isEmpty()
        ? "Append: " + count + " parts"
        : "Merge " + count + " parts: " + Lists.shown(order);
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    List<Integer> indexes = IntStream.range(0, count).boxed().toList();
    if (order.isEmpty()) {
      return Chunks.each(
          indexes,
          index -> {
            context.check();
            return Parallel.open(context, parts.apply(index), needed);
          });
    }
    List<Expr> keys = SortKey.exprs(order);
    UnaryOperator<Chunk> withKeys = Operators.extending(types, needed, keys);
    BitSet read = Expr.reads(keys, needed);
    return RowCursor.merge(
            indexes.stream()
                .map(index -> parts.apply(index).open(context, read).map(withKeys))
                .toList(),
            Lists.joined(types, Expr.types(keys)),
            SortKey.ordering(order, types.size()))
        .map(rows -> new Chunk(rows.size(), rows.columns(0, types.size())));
  }

  @Override
  public Operator where(Expr condition) {
    return new UnionOperator(
        types, count, index -> parts.apply(index).where(condition), order, independent);
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    return SortKey.implies(order, keys) ? this : null;
  }

  @Override
  public Operator first(long limit) {
    return new UnionOperator(
        types,
        count,
        index -> parts.apply(index).first(limit),
        order,
        independent && limit == Long.MAX_VALUE);
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    if (!independent || !order.isEmpty() || !together.isEmpty() || count < 2) {
      return List.of(this);
    }
    return IntStream.range(0, count)
        .<Operator>mapToObj(
            index -> new UnionOperator(types, 1, unused -> parts.apply(index), order, false))
        .toList();
  }
}
