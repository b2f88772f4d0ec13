package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Sieve;
import io.infill.fill.expr.SortKey;
import io.infill.fill.run.Context;
import io.infill.fill.run.Sorter;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts rows. With a limit it keeps only the first, and tells its input what can no longer be. */
public record SortOperator(Operator input, List<SortKey> keys, long limit) implements Operator {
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
    return (limit == Long.MAX_VALUE ? "Sort: " : "Top " + limit + ": ") + Lists.shown(keys);
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    List<DataType> types = types();
    List<Expr> exprs = SortKey.exprs(keys);
    Bound bound = new Bound(keys.get(0));
    Operator source = limit == Long.MAX_VALUE ? input : input.where(bound.condition());
    Chunks rows =
        Computing.of(
            context,
            Parallel.open(context, source, Expr.reads(exprs, needed)),
            exprs,
            Operators.extending(types, needed, exprs));
    return Chunks.lazily(
        () -> {
          Sorter sorter =
              new Sorter(
                  context,
                  Lists.joined(types, Expr.types(exprs)),
                  SortKey.ordering(keys, types.size()),
                  limit);
          rows.forEach(
              chunk -> {
                sorter.add(chunk);
                Chunk last = sorter.last();
                bound.last = last == null ? null : last.column(types.size());
              });
          return sorter
              .sorted()
              .map(chunk -> new Chunk(chunk.size(), chunk.columns(0, types.size())));
        });
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> wanted) {
    return SortKey.implies(keys, wanted) ? this : null;
  }

  @Override
  public Operator first(long most) {
    return new SortOperator(input, keys, Math.min(limit, most));
  }

  /** The first key of the last row that is kept. Rows that come after it are of no use. */
  private static final class Bound implements Sieve {
    private final SortKey key;
    private final Ordering.Key order;
    private volatile @Nullable Vector last;

    Bound(SortKey key) {
      this.key = key;
      order = new Ordering.Key(0, key.descending(), key.nullsFirst());
    }

    Expr condition() {
      return Call.of("among_the_top", DataType.BOOLEAN, List.of(key.expr()), this, this::test);
    }

    private Vector test(List<Expr> args, Chunk rows) {
      Vector bound = last;
      if (bound == null) {
        return Literal.TRUE.value();
      }
      Vector values = args.get(0).eval(rows);
      long[] passes = new long[rows.size()];
      for (int row = 0; row < passes.length; row++) {
        passes[row] = order.compare(values, row, bound, 0) <= 0 ? 1 : 0;
      }
      return Vector.of(DataType.BOOLEAN, passes);
    }

    @Override
    public boolean admits(Vector ends, boolean mayHaveNaN) {
      Vector bound = last;
      return bound == null
          || (mayHaveNaN && key.descending())
          || order.compare(ends, key.descending() ? 1 : 0, bound, 0) <= 0;
    }

    @Override
    public boolean rejectsNull() {
      Vector bound = last;
      return bound != null && !bound.isNull(0) && !key.nullsFirst();
    }
  }
}
