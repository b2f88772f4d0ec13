package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Computes columns from those of each row. */
public record ProjectOperator(Operator input, List<Expr> exprs) implements Operator {
  /** Only expressions this small are copied into those that are handed down. */
  private static final int MOST_COPIED = 64;

  public static Operator of(Operator input, List<Expr> exprs) {
    if (input instanceof ProjectOperator below
        && below.exprs.stream().allMatch(each -> each.size() == 1)) {
      return of(below.input, Expr.over(exprs, below.exprs::get));
    }
    boolean same =
        exprs.size() == input.width()
            && IntStream.range(0, exprs.size()).allMatch(i -> exprs.get(i).isSlot(i));
    return same ? input : new ProjectOperator(input, List.copyOf(exprs));
  }

  @Override
  public List<DataType> types() {
    return Expr.types(exprs);
  }

  @Override
  public int width() {
    return exprs.size();
  }

  @Override
  public Expr slot(int column) {
    return new Slot(column, exprs.get(column).type());
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Project: " + Lists.shown(exprs);
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    Vector[] nulls = Chunk.nulls(types());
    BitSet read = new BitSet();
    needed.stream().forEach(column -> exprs.get(column).reads(read));
    return Computing.of(
        context,
        input.open(context, read),
        exprs,
        rows -> {
          Vector[] columns = nulls.clone();
          for (int i = needed.nextSetBit(0); i >= 0; i = needed.nextSetBit(i + 1)) {
            columns[i] = exprs.get(i).eval(rows);
          }
          return new Chunk(rows.size(), columns);
        });
  }

  /** Returns whether its expressions may be copied into others. */
  public boolean isSmall() {
    return exprs.stream().allMatch(each -> each.size() <= MOST_COPIED);
  }

  /** Returns whether an expression can be computed from the input without growing much. */
  private boolean passes(Expr expr) {
    int most = expr.size() <= MOST_COPIED ? MOST_COPIED : 1;
    return expr.readsOnly(column -> exprs.get(column).size() <= most);
  }

  private @Nullable List<SortKey> below(List<SortKey> keys) {
    List<SortKey> below = new ArrayList<>(keys.size());
    for (SortKey key : keys) {
      if (!passes(key.expr())) {
        return null;
      }
      below.add(new SortKey(key.expr().over(exprs::get), key.descending(), key.nullsFirst()));
    }
    return below;
  }

  @Override
  public Operator where(Expr condition) {
    List<Expr> down = new ArrayList<>();
    List<Expr> rest = new ArrayList<>();
    for (Expr part : Logic.conjuncts(condition)) {
      if (passes(part)) {
        down.add(part.over(exprs::get));
      } else {
        rest.add(part);
      }
    }
    return FilterOperator.of(
        down.isEmpty() ? this : new ProjectOperator(input.where(Logic.and(down)), exprs),
        Logic.and(rest));
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    List<SortKey> below = below(keys);
    Operator ordered = below == null ? null : input.inOrder(below);
    return ordered == null
        ? null
        : Operators.isSame(ordered, input) ? this : new ProjectOperator(ordered, exprs);
  }

  @Override
  public Operator sorted(List<SortKey> keys, long limit) {
    List<SortKey> below = below(keys);
    return below == null
        ? new SortOperator(this, keys, limit)
        : new ProjectOperator(input.sorted(below, limit), exprs);
  }

  @Override
  public Operator first(long limit) {
    return new ProjectOperator(input.first(limit), exprs);
  }

  @Override
  public Operator about(long limit) {
    return new ProjectOperator(input.about(limit), exprs);
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    return !together.stream().allMatch(this::passes)
        ? List.of(this)
        : input.split(Expr.over(together, exprs::get)).stream()
            .<Operator>map(part -> new ProjectOperator(part, exprs))
            .toList();
  }

  @Override
  public @Nullable Operator summarize(List<Expr> keys, List<AggregateCall> calls) {
    boolean small =
        Stream.concat(keys.stream(), calls.stream().flatMap(call -> call.arguments().stream()))
            .allMatch(this::passes);
    return small
        ? input.summarize(
            Expr.over(keys, exprs::get), calls.stream().map(call -> call.over(exprs::get)).toList())
        : null;
  }
}
