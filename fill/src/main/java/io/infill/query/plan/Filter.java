package io.infill.query.plan;

import io.infill.engine.DataType;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Literal;
import io.infill.query.expr.Logic;
import io.infill.query.run.Context;
import io.infill.query.vector.Chunks;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows for which a condition is true. */
public record Filter(Plan input, Expr condition) implements Plan {
  public static Plan of(Plan input, Expr condition) {
    return condition.equals(Literal.TRUE) ? input : new Filter(input, condition);
  }

  @Override
  public List<DataType> types() {
    return input.types();
  }

  @Override
  public List<Plan> inputs() {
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
  public Plan where(Expr more) {
    return input.where(Logic.and(condition, more));
  }

  @Override
  public @Nullable Plan inOrder(List<SortKey> keys) {
    Plan ordered = input.inOrder(keys);
    return ordered == null
        ? null
        : Plans.isSame(ordered, input) ? this : new Filter(ordered, condition);
  }

  @Override
  public List<Plan> split(List<Expr> together) {
    return input.split(together).stream().map(part -> of(part, condition)).toList();
  }
}
