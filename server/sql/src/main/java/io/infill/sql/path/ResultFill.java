package io.infill.sql.path;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.gaps.NullFill;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.ops.Numbers;
import io.infill.fill.ops.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** The fill of computed columns, which follow the time in some rows. */
record ResultFill(List<DataType> types, Function<DataType, Policy> policies) {
  /** Returns the furthest, unsigned, that any column's fill reaches in some way. */
  long reach(ToLongFunction<Policy> distance) {
    long furthest = 0;
    for (DataType type : types.subList(1, types.size())) {
      long reach = distance.applyAsLong(policies.apply(type));
      furthest = Numbers.atMost(reach, furthest) ? furthest : reach;
    }
    return furthest;
  }

  /**
   * Fills some rows, and keeps those that are shown. The others serve only fills with a written
   * range.
   */
  Operator of(Operator rows, Expr shown) {
    List<Expr> columns = Slot.all(rows.types());
    List<NullFill.Target> targets = new ArrayList<>();
    for (int column = 1; column < types.size(); column++) {
      Policy policy = policies.apply(types.get(column));
      if (policy.method() == Policy.Method.ESTIMATE) {
        continue; // ResultEstimates does this.
      } else if (!shown.equals(Literal.TRUE)
          && (policy.reachBefore(0) | policy.reachAfter(0)) == 0) {
        columns.set(
            column, Logic.choose(shown, columns.get(column), Literal.nullOf(types.get(column))));
      }
      targets.add(new NullFill.Target(column, policy));
    }
    Operator source = ProjectOperator.of(rows, columns);
    boolean measures = targets.stream().anyMatch(target -> target.policy().usesNeighbours());
    return FilterOperator.of(
        NullFill.of(source, List.of(), measures ? 0 : NullFill.NO_TIME, false, targets), shown);
  }
}
