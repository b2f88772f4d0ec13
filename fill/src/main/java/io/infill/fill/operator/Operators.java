package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.SortKey;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Buffer;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What several steps need alike. */
public final class Operators {
  private Operators() {}

  /**
   * Returns what adds the values of some expressions to rows, and empties the columns not needed.
   */
  public static UnaryOperator<Chunk> extending(
      List<DataType> types, BitSet needed, List<Expr> more) {
    Vector[] nulls = Arrays.copyOf(Chunk.nulls(types), types.size() + more.size());
    int[] kept = needed.get(0, types.size()).stream().toArray();
    return rows -> {
      Vector[] columns = nulls.clone();
      for (int column : kept) {
        columns[column] = rows.column(column);
      }
      for (int i = 0; i < more.size(); i++) {
        columns[types.size() + i] = more.get(i).eval(rows);
      }
      return new Chunk(rows.size(), columns);
    };
  }

  /** Splits a step that works within each group of its input's rows, which come group by group. */
  public static List<Operator> splitGroups(
      Operator step,
      Operator input,
      List<Expr> groups,
      List<Expr> together,
      UnaryOperator<Operator> over) {
    List<Expr> coarser =
        groups.stream().filter(key -> together.isEmpty() || together.contains(key)).toList();
    List<Operator> parts = coarser.isEmpty() ? List.of() : input.split(coarser);
    return parts.size() <= 1 ? List.of(step) : parts.stream().map(over).toList();
  }

  /**
   * Hands down the parts of a condition that read only some columns, and applies the rest above.
   */
  public static Operator whereBelow(
      Expr condition, IntPredicate passes, Function<Expr, Operator> below) {
    Map<Boolean, List<Expr>> parts =
        Logic.conjuncts(condition).stream()
            .collect(Collectors.partitioningBy(part -> part.readsOnly(passes)));
    return FilterOperator.of(
        below.apply(Logic.and(parts.getOrDefault(true, List.of()))),
        Logic.and(parts.getOrDefault(false, List.of())));
  }

  /**
   * Returns whether rows are in an order as they are, and not only after being read another way.
   */
  public static boolean isInOrder(Operator plan, List<SortKey> keys) {
    return isSame(plan.inOrder(keys), plan);
  }

  @SuppressWarnings("ReferenceEquality") // A step returns itself for an order that it has.
  public static boolean isSame(@Nullable Operator one, Operator other) {
    return one == other;
  }

  /** Returns the first rows of an operator, in one chunk that counts against the budget. */
  public static Chunk firstRows(Context context, Operator source, long count, String what) {
    Buffer rows = new Buffer(source.types());
    Operator first = source.first(count).page(0, count);
    Memory memory = context.memory(what);
    first
        .open(context, first.all())
        .forEach(
            chunk -> {
              rows.add(chunk);
              memory.hold(rows.bytes());
            });
    return rows.take();
  }
}
