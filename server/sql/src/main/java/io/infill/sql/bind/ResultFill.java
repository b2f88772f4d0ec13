package io.infill.sql.bind;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.gaps.FillTarget;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.FillNulls;
import io.infill.fill.plan.Plan.Project;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;

/** What FILL(…) does to the computed columns of some rows, in either dialect. */
public record ResultFill(Function<DataType, Policy> policies) {
  /** Returns the furthest, unsigned, that the fill of any of some types reaches in some way. */
  public long reach(List<DataType> types, ToLongFunction<Policy> distance) {
    long furthest = 0;
    for (DataType type : types) {
      long reach = distance.applyAsLong(policies.apply(type));
      furthest = Numbers.atMost(reach, furthest) ? furthest : reach;
    }
    return furthest;
  }

  /** Fills every column after the time, which is the first. */
  public Plan of(Plan rows, Expr shown) {
    return of(rows, List.of(), 0, column -> column > 0, shown);
  }

  /**
   * Fills some columns, and keeps the rows that are shown. The others serve only fills with a
   * written range. Estimates are added apart.
   */
  public Plan of(Plan rows, List<Integer> groups, int time, IntPredicate fills, Expr shown) {
    List<Expr> columns = Slot.all(rows.types());
    List<FillTarget> targets = new ArrayList<>();
    for (int column = 0; column < columns.size(); column++) {
      Expr value = columns.get(column);
      Policy policy = fills.test(column) ? policies.apply(value.type()) : Policy.NONE;
      if (policy.method() == Policy.Method.ESTIMATE || policy.method() == Policy.Method.NONE) {
        continue;
      } else if (!shown.equals(Literal.TRUE)
          && (policy.reachBefore(0) | policy.reachAfter(0)) == 0) {
        columns.set(column, Logic.choose(shown, value, Literal.nullOf(value.type())));
      }
      targets.add(new FillTarget(column, policy));
    }
    boolean measures = targets.stream().anyMatch(target -> target.policy().usesNeighbours());
    return new FillNulls(
            Project.of(rows, columns), groups, measures ? time : FillNulls.NO_TIME, targets)
        .where(shown);
  }
}
