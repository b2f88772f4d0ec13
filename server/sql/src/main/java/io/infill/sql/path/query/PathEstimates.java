package io.infill.sql.path.query;

import io.infill.engine.DataType;
import io.infill.fill.Select;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.Estimated;
import io.infill.fill.plan.History;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.ScanSeries;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Shape;
import io.infill.fill.window.WindowGrid;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.TotalCalls;
import io.infill.sql.syntax.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Adds ESTIMATE and the bands to stored rows or windows in which some columns are computed. A
 * column of one series is estimated from storage, so its cells do not depend on the others.
 */
final class PathEstimates {
  private final PartPlanner part;
  private final PathPlanner query;
  private final Shape.@Nullable Windowed windows;
  private final Map<Node, Estimated> made = new HashMap<>();
  private Plan plan;

  /** Takes rows of the time and then the values, which every other fill has filled. */
  PathEstimates(PartPlanner part, Plan rows) {
    this.part = part;
    query = part.query;
    windows = query.rows.windows();
    plan = rows;
  }

  /** Returns the time and the part's nodes, each of which is one of the values or a view of it. */
  Plan show(List<Node> values) {
    List<Expr> shown = Slot.range(plan.types(), 0, 1 + values.size());
    for (int i = 0; i < values.size(); i++) {
      Node node = part.nodes.get(i);
      Expr cell = shown.get(1 + i);
      Policy policy = policy(cell.type());
      boolean isBand = Calls.isBand(node) && !TotalCalls.isBand(node);
      if (query.hasTime()
          && !node.has(TotalCalls::isTotal)
          && Estimated.hasBand(policy, cell.type())
          && (isBand || policy.method() == Policy.Method.ESTIMATE)) {
        int column = 1 + i;
        Estimated estimated =
            made.computeIfAbsent(values.get(i), value -> estimate(value, column, policy));
        cell = !isBand ? estimated.value() : estimated.shownBy(node.text());
      } else if (isBand) {
        cell = Estimated.plain(plan, cell, policy).shownBy(node.text());
      }
      shown.set(1 + i, node.isCall("filled") ? Logic.isFilled(cell) : cell);
    }
    return Project.of(plan, shown);
  }

  private Policy policy(DataType type) {
    Policies fill = Fronts.inner(query.fill);
    return windows == null
        ? fill.forType(type, false)
        : new WindowGrid(windows, part.run.database().precision()).policy(fill, type);
  }

  private Estimated estimate(Node value, int column, Policy policy) {
    if (query.segments != null || part.where.afterDiff() != null) {
      throw Refusals.unsupported("An estimate or a band in runs of rows, or with diff in WHERE,");
    }
    Estimated estimated = Estimated.of(plan, List.of(), 0, column, policy, history(value));
    plan = estimated.plan();
    return estimated;
  }

  private History history(Node value) {
    Select stored = query.having == null ? TypedColumns.of(part.run, value, part.part) : null;
    List<Node> values = List.of(value);
    if (stored != null) {
      ScanSeries column = part.scan(List.of(stored), query.fill);
      return new History.OfSeries(
          windows != null ? column : part.scan(column.request(), TimeBounds::unbounded));
    }
    return windows != null
        ? new History.Computed(
            new AggregatePlanner(part, values).history(),
            true,
            TimeBounds.between(windows.start(), windows.end()),
            null)
        : new History.Computed(
            PartPlanner.project(part.rowsOf(values, TimeBounds::inHistory), values),
            true,
            part.where.bounds(),
            null);
  }
}
