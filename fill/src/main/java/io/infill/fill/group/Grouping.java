package io.infill.fill.group;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Computing;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.operator.Parallel;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row for each group, in the order of the keys: the keys, then the aggregates. With no keys there
 * is always one row. Input that comes in that order streams; any other is hashed.
 *
 * @param partial whether it gives states for another grouping to add up, in any order
 */
public record Grouping(
    Operator input, List<Expr> keys, List<AggregateCall> calls, boolean ordered, boolean partial)
    implements Operator {

  /** Groups rows, from statistics and without hashing where the input allows. */
  public static Grouping of(Operator input, List<Expr> keys, List<AggregateCall> calls) {
    Operator inOrder = input.inOrder(SortKey.ascending(keys));
    Operator source = inOrder == null ? input : inOrder;
    Operator summary = source.summarize(keys, calls);
    return summary == null
        ? new Grouping(source, keys, calls, inOrder != null, false)
        : ofStates(summary, keys.size(), calls, inOrder != null);
  }

  /** Returns each distinct row once. */
  public static Operator distinct(Operator input) {
    return of(input, Slot.all(input.types()), List.of());
  }

  private static Grouping ofStates(
      Operator states, int keyCount, List<AggregateCall> calls, boolean ordered) {
    List<DataType> types = states.types();
    List<AggregateCall> merging = new ArrayList<>();
    int column = keyCount;
    for (AggregateCall call : calls) {
      int end = column + call.stateTypes().size();
      merging.add(call.fed(List.of(Slot.range(types, column, end)), AggregateCall.Feeding.STATES));
      column = end;
    }
    return new Grouping(states, Slot.range(types, 0, keyCount), merging, ordered, false);
  }

  @Override
  public List<DataType> types() {
    List<DataType> types = new ArrayList<>(Expr.types(keys));
    calls.forEach(call -> types.addAll(partial ? call.stateTypes() : List.of(call.type())));
    return types;
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    String how =
        keys.isEmpty()
            ? "Aggregate"
            : (ordered ? "Group as sorted by " : "Group by ") + Lists.shown(keys);
    return calls.isEmpty() ? how : how + ": " + Lists.shown(calls);
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    boolean streams = ordered && !keys.isEmpty();
    if (!streams && !partial && calls.stream().noneMatch(AggregateCall::needsDistinct)) {
      List<Operator> parts = input.split(List.of());
      if (parts.size() > 1) {
        List<Operator> partials =
            parts.stream()
                .<Operator>map(part -> new Grouping(part, keys, calls, ordered, true))
                .toList();
        Operator states = partials.get(0);
        return ofStates(states, keys.size(), calls, ordered)
            .group(context, Parallel.open(context, partials, states.all()));
      }
    }
    return group(context, Parallel.open(context, input, Expr.reads(columns(), new BitSet())));
  }

  /** Returns what the groups are made from: the keys, then the arguments of each call. */
  List<Expr> columns() {
    return Lists.joined(keys, calls.stream().flatMap(call -> call.arguments().stream()).toList());
  }

  /** Groups rows of the input. */
  Chunks group(Context context, Chunks source) {
    List<Expr> columns = columns();
    Chunks rows =
        Computing.of(
            context, source, columns, chunk -> new Chunk(chunk.size(), Expr.eval(columns, chunk)));
    if (calls.stream().anyMatch(AggregateCall::needsDistinct)) {
      return new DistinctGroups(context, this).of(rows);
    }
    return ordered
        ? new SortedGroups(context, this, rows)
        : Chunks.lazily(() -> new HashedGroups(context, this).of(rows));
  }

  private Grouping over(Operator other) {
    return new Grouping(other, keys, calls, ordered, partial);
  }

  @Override
  public Operator where(Expr condition) {
    boolean small = !keys.isEmpty() && keys.stream().allMatch(key -> key.size() <= 2);
    return !small
        ? FilterOperator.of(this, condition)
        : Operators.whereBelow(
            condition,
            column -> column < keys.size(),
            part -> over(input.where(part.over(keys::get))));
  }

  /** No two rows have the same keys, so whatever follows those in an order decides nothing. */
  @Override
  public @Nullable Operator inOrder(List<SortKey> wanted) {
    List<SortKey> own = SortKey.ascending(Slot.all(Expr.types(keys)));
    return SortKey.implies(own, wanted) || SortKey.implies(wanted, own) ? this : null;
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    List<Expr> below =
        together.stream()
            .filter(key -> key.readsOnly(column -> column < keys.size()))
            .map(key -> key.over(keys::get))
            .toList();
    return !ordered || (below.isEmpty() && !together.isEmpty())
        ? List.of(this)
        : Operators.splitGroups(this, input, keys, below, this::over);
  }
}
