package io.infill.fill.over;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds a column for each of some window functions. The input is sorted by the partition and the
 * order.
 */
public record WindowOperator(
    Operator input, List<Expr> partition, List<SortKey> order, List<WindowCall> calls)
    implements Operator {

  @Override
  public List<DataType> types() {
    return Lists.joined(input.types(), calls.stream().map(WindowCall::type).toList());
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Window"
        + (partition.isEmpty() ? "" : " in each " + Lists.shown(partition))
        + ": "
        + Lists.shown(calls.stream().map(WindowCall::name).toList());
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    return new Windowing(context, this, needed);
  }

  private WindowOperator over(Operator other) {
    return new WindowOperator(other, partition, order, calls);
  }

  @Override
  public Operator where(Expr condition) {
    return Operators.whereBelow(
        condition,
        column -> partition.stream().anyMatch(key -> key.isSlot(column)),
        part -> over(input.where(part)));
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    return SortKey.implies(Lists.joined(SortKey.ascending(partition), order), keys) ? this : null;
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    return Operators.splitGroups(this, input, partition, together, this::over);
  }
}
