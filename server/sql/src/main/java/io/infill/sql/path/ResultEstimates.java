package io.infill.sql.path;

import static io.infill.fill.run.Refusals.unsupported;

import io.infill.engine.DataType;
import io.infill.fill.Condition;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.gaps.ComputedEstimates;
import io.infill.fill.gaps.Estimated;
import io.infill.fill.gaps.GroupLookup;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.ops.Policy;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Shape;
import io.infill.fill.run.Context;
import io.infill.fill.series.RowTest;
import io.infill.fill.series.SeriesRead;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import io.infill.fill.window.WindowGrid;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.Calls;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Adds ESTIMATE and the bands to stored rows or windows in which some columns are computed. A
 * column that a typed query could give is estimated by one, so its cells do not depend on the
 * others.
 */
final class ResultEstimates {
  private final PartPlanner part;
  private final PathPlanner query;
  private final Context context;
  private final Map<Node, Estimated> made = new HashMap<>();
  private Operator plan;

  /** Takes rows of the time and then the values, which every other fill has filled. */
  ResultEstimates(PartPlanner part, Operator rows) {
    this.part = part;
    query = part.query();
    context = part.run().context();
    plan = rows;
  }

  /** Returns the time and the part's nodes, each of which is one of the values or a view of it. */
  Operator show(List<Node> values) {
    List<Expr> shown = new ArrayList<>(List.of(plan.slot(0)));
    for (int i = 0; i < values.size(); i++) {
      Node node = part.nodes().get(i);
      Expr cell = plan.slot(1 + i);
      Policy policy = policy(cell.type());
      boolean isBand = Calls.isBand(node);
      if (query.hasTime()
          && Estimated.hasBand(policy, cell.type())
          && (isBand || policy.method() == Policy.Method.ESTIMATE)) {
        Estimated estimated = estimate(values.get(i), 1 + i, policy);
        cell =
            !isBand
                ? estimated.value()
                : node.isCall("fill_low") ? estimated.low() : estimated.high();
      } else if (isBand) {
        cell = Literal.nullOf(cell.type());
      }
      shown.add(node.isCall("filled") ? Logic.isFilled(cell) : cell);
    }
    return ProjectOperator.of(plan, shown);
  }

  private Policy policy(DataType type) {
    WindowGrid grid = grid();
    return grid == null
        ? Fronts.inner(query.fill).forType(type, false)
        : grid.policy(Fronts.inner(query.fill), type);
  }

  private @Nullable WindowGrid grid() {
    Shape.Windowed windows = query.rows.windows();
    return windows == null ? null : new WindowGrid(windows, context.precision());
  }

  private Estimated estimate(Node value, int column, Policy policy) {
    Estimated known = made.get(value);
    if (known != null) {
      return known;
    } else if (query.segments != null || query.where(part.part()).afterDiff() != null) {
      throw unsupported("An estimate or a band in runs of rows, or with diff in WHERE,");
    }
    Select typed = query.having == null ? TypedColumns.of(part.run(), value, part.part()) : null;
    DataType type = plan.slot(column).type();
    Supplier<GroupLookup.Source> source =
        () -> typed == null ? computed(value, type, policy) : typed(Estimated.columns(typed));
    Estimated estimated =
        Estimated.of(
            Binder.ofConstants(part.run()).types(), plan, List.of(), 0, column, policy, source);
    plan = estimated.plan();
    made.put(value, estimated);
    return estimated;
  }

  private GroupLookup.Source typed(List<Select> columns) {
    if (query.rows.windows() == null) {
      Where.Bound where = query.where(part.part());
      Query filtered =
          Query.select(columns)
              .where(RowTest.of(context, where.parted().rest(), where.series(), 1))
              .fill(query.fill);
      return (group, times) -> at(columns, open(filtered.at(times), times.length, columns), times);
    }
    RowCursor windows =
        open(part.query(columns), part.run().database().settings().maxWindows(), columns);
    return (group, times) -> at(columns, windows, times);
  }

  private RowCursor open(Query typed, long most, List<Select> columns) {
    Operator rows =
        SeriesRead.of(
                typed, columns.stream().map(Select::column).toList(), "estimates", Long.MAX_VALUE)
            .first(most);
    return new RowCursor(rows.open(context, rows.all()));
  }

  /** Moves on through ascending rows, and returns those at some times. */
  private static Vector[] at(List<Select> columns, RowCursor rows, long[] times) {
    Vector[] out =
        columns.stream()
            .map(each -> Vector.allocate(each.column().type(), times.length))
            .toArray(Vector[]::new);
    for (int wanted = 0; wanted < times.length && rows.hasRow(); rows.moveTo(rows.row() + 1)) {
      if (rows.chunk().column(0).bits(rows.row()) >= times[wanted]) {
        for (int i = 0; i < out.length; i++) {
          out[i].set(wanted, rows.chunk().column(1 + i), rows.row());
        }
        wanted++;
      }
    }
    rows.hasRow(); // Ends a query that has no more rows.
    return out;
  }

  private GroupLookup.Source computed(Node value, DataType type, Policy policy) {
    List<Node> values = List.of(value);
    Shape.Windowed windows = query.rows.windows();
    if (windows != null) {
      return new ComputedEstimates(
          context,
          type,
          policy,
          windows.start(),
          windows.end(),
          (group, from, to) -> new AggregatePlanner(part, values).whole(from, to));
    }
    long[] ranges = query.where(part.part()).parted().times().timeRanges();
    long first = ranges.length == 0 ? 0 : ranges[0];
    long last = ranges.length == 0 ? 0 : ranges[ranges.length - 1];
    return new ComputedEstimates(
        context,
        type,
        policy,
        first,
        last,
        (group, from, to) ->
            PartPlanner.project(
                part.rowsOf(values, times -> Condition.timeBetween(from, to)), values));
  }
}
