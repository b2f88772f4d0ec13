package io.infill.query.window;

import io.infill.engine.DataType;
import io.infill.query.expr.Expr;
import io.infill.query.plan.Plan;
import io.infill.query.plan.Plans;
import io.infill.query.plan.SortKey;
import io.infill.query.run.Context;
import io.infill.query.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds a column for each of some window functions. The input is sorted by the partition and the
 * order.
 */
public record Window(Plan input, List<Expr> partition, List<SortKey> order, List<WindowCall> calls)
    implements Plan {
  public static Plan of(
      Plan input, List<Expr> partition, List<SortKey> order, List<WindowCall> calls) {
    return new Window(
        input.sorted(Plans.joined(SortKey.ascending(partition), order), Long.MAX_VALUE),
        partition,
        order,
        calls);
  }

  @Override
  public List<DataType> types() {
    return Plans.joined(input.types(), calls.stream().map(WindowCall::type).toList());
  }

  @Override
  public List<Plan> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Window"
        + (partition.isEmpty() ? "" : " in each " + Plans.shown(partition))
        + ": "
        + Plans.shown(calls.stream().map(WindowCall::name).toList());
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    return new Windowing(context, this, needed);
  }

  private Window over(Plan other) {
    return new Window(other, partition, order, calls);
  }

  @Override
  public Plan where(Expr condition) {
    return Plans.whereBelow(
        condition,
        column -> partition.stream().anyMatch(key -> key.isSlot(column)),
        part -> over(input.where(part)));
  }

  @Override
  public @Nullable Plan inOrder(List<SortKey> keys) {
    return SortKey.implies(Plans.joined(SortKey.ascending(partition), order), keys) ? this : null;
  }

  @Override
  public List<Plan> split(List<Expr> together) {
    return Plans.splitGroups(this, input, partition, together, this::over);
  }
}
