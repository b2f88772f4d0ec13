package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.SortKey;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows for which a condition is true. */
public record FilterOperator(Operator input, Expr condition) implements Operator {
  public static Operator of(Operator input, Expr condition) {
    return condition.equals(Literal.TRUE) ? input : new FilterOperator(input, condition);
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
    return "Filter: " + condition;
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    return input
        .open(context, Expr.reads(List.of(condition), needed))
        .map(
            rows -> {
              context.check();
              return condition.filter(rows);
            });
  }

  @Override
  public Operator where(Expr more) {
    return input.where(Logic.and(condition, more));
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    Operator ordered = input.inOrder(keys);
    return ordered == null
        ? null
        : Operators.isSame(ordered, input) ? this : new FilterOperator(ordered, condition);
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    return input.split(together).stream().map(part -> of(part, condition)).toList();
  }
}
