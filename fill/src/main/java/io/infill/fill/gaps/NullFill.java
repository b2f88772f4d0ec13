package io.infill.fill.gaps;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.ops.Policy;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fills the nulls of some columns from the other rows of their group. The rows come group by group,
 * and a row whose time is null is neither filled nor a neighbour.
 *
 * @param groups the columns that tell groups apart
 * @param time the column from which distances are measured, or {@link #NO_TIME}
 * @param descending whether the latest row comes first
 */
public record NullFill(
    Operator input, List<Integer> groups, int time, boolean descending, List<FillTarget> targets)
    implements Operator {
  /** Stands for the time's column where no fill measures a distance. */
  public static final int NO_TIME = -1;

  /** Leaves out the fills that do not suit their columns. */
  public static Operator of(
      Operator input,
      List<Integer> groups,
      int time,
      boolean descending,
      List<FillTarget> targets) {
    List<DataType> types = input.types();
    List<FillTarget> useful =
        targets.stream()
            .filter(
                it ->
                    it.policy().method() != Policy.Method.NONE
                        && it.policy().suits(types.get(it.column())))
            .filter(it -> it.column() != time && !groups.contains(it.column()))
            .toList();
    return useful.isEmpty() ? input : new NullFill(input, groups, time, descending, useful);
  }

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
    return "Fill: "
        + Lists.shown(
            targets.stream().map(it -> "#" + it.column() + " " + it.policy().method()).toList());
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    BitSet read = (BitSet) needed.clone();
    groups.forEach(read::set);
    targets.stream()
        .filter(it -> it.next() >= 0 && needed.get(it.column()))
        .forEach(it -> read.set(it.next(), it.next() + 2));
    if (time != NO_TIME) {
      read.set(time);
    }
    return new Filling(context, this, needed, input.open(context, read));
  }

  private NullFill over(Operator other) {
    return new NullFill(other, groups, time, descending, targets);
  }

  /** A condition on anything but the group would take neighbours away. */
  @Override
  public Operator where(Expr condition) {
    return Operators.whereBelow(condition, groups::contains, part -> over(input.where(part)));
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    if (groups.isEmpty()
        && keys.size() == 1
        && keys.get(0).expr().isSlot(time)
        && keys.get(0).descending() != descending) {
      // Rows that are in time order one way have the same neighbours the other way.
      boolean inTime =
          Operators.isInOrder(input, List.of(new SortKey(keys.get(0).expr(), descending, false)));
      Operator reversed = inTime ? input.inOrder(keys) : null;
      return reversed == null ? null : new NullFill(reversed, groups, time, !descending, targets);
    }
    BitSet read = Expr.reads(SortKey.exprs(keys), new BitSet());
    boolean unchanged = targets.stream().noneMatch(target -> read.get(target.column()));
    return unchanged && Operators.isInOrder(input, keys) ? this : null;
  }

  /** The limit must not hide the rows that a fill looks ahead to. */
  @Override
  public Operator about(long limit) {
    return over(input.about(limit));
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    return Operators.splitGroups(
        this, input, groups.stream().map(input::slot).toList(), together, this::over);
  }
}
