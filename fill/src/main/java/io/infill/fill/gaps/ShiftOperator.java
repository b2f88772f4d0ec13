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
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds to each row a value of the row before it, or after it, in its group; null if there is none.
 * The rows come group by group. Unlike a window function it holds no more than two chunks.
 */
public record ShiftOperator(Operator input, List<Expr> groups, Expr value, boolean ahead)
    implements Operator {

  @Override
  public List<DataType> types() {
    return Lists.joined(input.types(), List.of(value.type()));
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Shift: " + value + (ahead ? " of the next row" : " of the row before");
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    BitSet read = value.reads(Expr.reads(groups, needed.get(0, input.width())));
    RowCursor source = new RowCursor(input.open(context, read));
    Chunk[] before = new Chunk[1];
    return () -> {
      if (!source.hasRow()) {
        return null;
      }
      Chunk rows = source.takeUntil(source.chunk().size());
      Chunk beside = !ahead ? before[0] : source.hasRow() ? source.chunk() : null;
      before[0] = rows;
      return rows.with(shifted(rows, beside));
    };
  }

  private Vector shifted(Chunk rows, @Nullable Chunk beside) {
    Vector[] keys = Expr.eval(groups, rows);
    Vector values = value.eval(rows);
    Vector out = Vector.allocate(value.type(), rows.size());
    for (int from = 0, to; from < rows.size(); from = to) {
      to = KeyTable.runEnd(keys, from, rows.size());
      out.set(ahead ? from : from + 1, values, ahead ? from + 1 : from, ahead ? to : to - 1);
    }
    if (beside != null) {
      int own = ahead ? rows.size() - 1 : 0;
      int other = ahead ? 0 : beside.size() - 1;
      if (KeyTable.same(keys, own, Expr.eval(groups, beside), other)) {
        out.set(own, value.eval(beside), other);
      }
    }
    return out;
  }

  private boolean isOfInput(Expr expr) {
    return !expr.reads().get(input.width());
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    return keys.stream().allMatch(key -> isOfInput(key.expr())) && Operators.isInOrder(input, keys)
        ? this
        : null;
  }

  @Override
  public Operator about(long limit) {
    return new ShiftOperator(input.about(limit), groups, value, ahead);
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    return Operators.splitGroups(
        this, input, groups, together, part -> new ShiftOperator(part, groups, value, ahead));
  }
}
