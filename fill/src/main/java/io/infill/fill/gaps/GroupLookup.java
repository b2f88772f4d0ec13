package io.infill.fill.gaps;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Adds columns that depend only on a row's group and time, and come from outside the rows: from the
 * history of a series, or from its points on both sides of a bin. The rows come group by group.
 *
 * @param time the column of the time, or {@link NullFill#NO_TIME} if a group has one row
 * @param wanted the rows that get values; the others get nulls
 */
public record GroupLookup(
    Operator input,
    List<Integer> groups,
    int time,
    Expr wanted,
    List<DataType> added,
    Supplier<Source> source,
    String what)
    implements Operator {
  /** Gives the added columns. For one thread. */
  public interface Source {
    /** Returns a row for each of some ascending, distinct times of a group, given as constants. */
    Vector[] at(Vector[] group, long[] times);

    /** Lets go of what it holds. */
    default void release() {}
  }

  @Override
  public List<DataType> types() {
    return Lists.joined(input.types(), added);
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return what;
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    BitSet read = needed.get(0, input.width());
    if (needed.length() <= input.width()) {
      return input.open(context, read).map(rows -> rows.with(Chunk.nulls(added)));
    }
    wanted.reads(read);
    groups.forEach(read::set);
    if (time != NullFill.NO_TIME) {
      read.set(time);
    }
    Source opened = source.get();
    return input
        .open(context, read)
        .map(rows -> rows.with(lookUp(opened, rows)))
        .then(opened::release);
  }

  private Vector[] lookUp(Source from, Chunk rows) {
    Vector[] keys = groups.stream().map(rows::column).toArray(Vector[]::new);
    Vector times =
        time == NullFill.NO_TIME ? Vector.constant(DataType.TIMESTAMP, 0) : rows.column(time);
    Vector asks = wanted.eval(rows);
    Vector[] out =
        added.stream().map(type -> Vector.allocate(type, rows.size())).toArray(Vector[]::new);
    for (int start = 0, end; start < rows.size(); start = end) {
      end = KeyTable.runEnd(keys, start, rows.size());
      int[] asking =
          IntStream.range(start, end)
              .filter(row -> asks.isTrue(row) && !times.isNull(row))
              .toArray();
      if (asking.length == 0) {
        continue;
      }
      long[] distinct = Arrays.stream(asking).mapToLong(times::bits).sorted().distinct().toArray();
      Vector[] found =
          from.at(
              Arrays.stream(keys).map(key -> key.cell(asking[0])).toArray(Vector[]::new), distinct);
      for (int row : asking) {
        int place = Arrays.binarySearch(distinct, times.bits(row));
        for (int i = 0; i < out.length; i++) {
          out[i].set(row, found[i], place);
        }
      }
    }
    return out;
  }

  private GroupLookup over(Operator other) {
    return new GroupLookup(other, groups, time, wanted, added, source, what);
  }

  @Override
  public Operator where(Expr condition) {
    int width = input.width();
    return Operators.whereBelow(
        condition, column -> column < width, part -> over(input.where(part)));
  }

  /** Another order of the input could scatter the groups, each of which is dear to start. */
  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    boolean ofInput = Expr.reads(SortKey.exprs(keys), new BitSet()).length() <= input.width();
    return ofInput && Operators.isInOrder(input, keys) ? this : null;
  }

  @Override
  public Operator first(long limit) {
    return over(input.first(limit));
  }

  @Override
  public Operator about(long limit) {
    return over(input.about(limit));
  }
}
