package io.infill.query.plan;

import io.infill.engine.DataType;
import io.infill.query.aggregate.AggregateCall;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Logic;
import io.infill.query.expr.Slot;
import io.infill.query.run.Context;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.Chunks;
import io.infill.query.vector.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Computes columns from those of each row. */
public record Project(Plan input, List<Expr> exprs) implements Plan {
  /** Only expressions this small are copied into those that are handed down. */
  private static final int MOST_COPIED = 64;

  public static Plan of(Plan input, List<Expr> exprs) {
    if (input instanceof Project below && below.exprs.stream().allMatch(each -> each.size() == 1)) {
      return of(below.input, Expr.over(exprs, below.exprs::get));
    }
    boolean same =
        exprs.size() == input.width()
            && IntStream.range(0, exprs.size()).allMatch(i -> exprs.get(i).isSlot(i));
    return same ? input : new Project(input, List.copyOf(exprs));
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
  public List<Plan> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Project: " + Plans.shown(exprs);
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
  public Plan where(Expr condition) {
    List<Expr> down = new ArrayList<>();
    List<Expr> rest = new ArrayList<>();
    for (Expr part : Logic.conjuncts(condition)) {
      if (passes(part)) {
        down.add(part.over(exprs::get));
      } else {
        rest.add(part);
      }
    }
    return Filter.of(
        down.isEmpty() ? this : new Project(input.where(Logic.and(down)), exprs), Logic.and(rest));
  }

  @Override
  public @Nullable Plan inOrder(List<SortKey> keys) {
    List<SortKey> below = below(keys);
    Plan ordered = below == null ? null : input.inOrder(below);
    return ordered == null
        ? null
        : Plans.isSame(ordered, input) ? this : new Project(ordered, exprs);
  }

  @Override
  public Plan sorted(List<SortKey> keys, long limit) {
    List<SortKey> below = below(keys);
    return below == null
        ? new Sort(this, keys, limit)
        : new Project(input.sorted(below, limit), exprs);
  }

  @Override
  public Plan first(long limit) {
    return new Project(input.first(limit), exprs);
  }

  @Override
  public Plan about(long limit) {
    return new Project(input.about(limit), exprs);
  }

  @Override
  public List<Plan> split(List<Expr> together) {
    return !together.stream().allMatch(this::passes)
        ? List.of(this)
        : input.split(Expr.over(together, exprs::get)).stream()
            .<Plan>map(part -> new Project(part, exprs))
            .toList();
  }

  @Override
  public @Nullable Plan summarize(List<Expr> keys, List<AggregateCall> calls) {
    boolean small =
        Stream.concat(keys.stream(), calls.stream().flatMap(call -> call.arguments().stream()))
            .allMatch(this::passes);
    return small
        ? input.summarize(
            Expr.over(keys, exprs::get), calls.stream().map(call -> call.over(exprs::get)).toList())
        : null;
  }
}
