package io.infill.sql.path;

import static io.infill.fill.run.Refusals.unsupported;

import io.infill.engine.DataType;
import io.infill.fill.Condition;
import io.infill.fill.Step;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.group.Grouping;
import io.infill.fill.group.WindowRows;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.operator.UnionOperator;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Shape;
import io.infill.fill.series.Numbered;
import io.infill.fill.window.WindowGrid;
import io.infill.sql.bind.Stage;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Plans expressions of aggregates on paths, with HAVING and the fill. What a typed query can
 * aggregate comes from one, and so from statistics; the rest is computed from the rows. Both kinds
 * of row carry the index of their window, by which they are then grouped.
 */
final class AggregatePlanner {
  private final PartPlanner part;
  private final PathPlanner query;
  private final List<Node> values;
  private final List<Node> calls;
  private final @Nullable WindowGrid grid;

  /** A run does not go on from one series into the next, so each of a pool counts its own. */
  private final Map<Node, List<Node>> runsOfEach = new HashMap<>();

  private boolean isWhole;

  AggregatePlanner(PartPlanner part, List<Node> values) {
    this.part = part;
    this.values = values;
    query = part.query();
    Set<Node> found = new LinkedHashSet<>();
    values.forEach(value -> collect(value, found));
    if (query.having != null) {
      collect(query.having, found);
    }
    found.removeIf(call -> !Parts.has(call, Ref.in(call), part.part()));
    for (Node call : found) {
      List<Node> members =
          call.isCall("count_if") && call.args().size() > 1
              ? Ref.members(call, part.part())
              : List.of();
      if (members.size() > 1) {
        runsOfEach.put(call, members);
      }
    }
    calls =
        found.stream()
            .flatMap(call -> runsOfEach.getOrDefault(call, List.of(call)).stream())
            .toList();
    Shape.Windowed windows = query.rows.windows();
    grid = windows == null ? null : new WindowGrid(windows, part.run().database().precision());
  }

  private static void collect(Node node, Set<Node> found) {
    if (!TypedColumns.isAggregate(node)) {
      node.args().forEach(arg -> collect(arg, found));
    } else if (node.args().stream().anyMatch(arg -> arg.has(TypedColumns::isAggregate))) {
      throw unsupported("An aggregate inside another aggregate");
    } else {
      found.add(node);
    }
  }

  Operator plan() {
    SegmentClause.Bound segments = query.segments;
    Operator shown =
        results(
            segments != null
                ? ofSegments(segments)
                : grid == null
                    ? ofWindows(null, 0, 0, 0)
                    : ofWindows(grid, grid.first, grid.last, 0));
    Policies fill = Fronts.inner(query.fill);
    ResultFill filling =
        new ResultFill(
            shown.types(),
            type -> grid == null ? fill.forType(type, false) : grid.policy(fill, type));
    if (grid == null) {
      return filling.of(query.hasTime() ? shown : withAnyTime(shown), Literal.TRUE);
    }
    long after = filling.reach(grid::after);
    long lowest = grid.lowest(filling.reach(grid::before));
    long highest = grid.highest(after);
    if (grid.first > grid.last || (lowest == grid.first && highest <= grid.last)) {
      return filling.of(shown, Literal.TRUE);
    }
    List<Operator> all = new ArrayList<>();
    if (lowest < grid.first) {
      all.add(results(ofWindows(grid, lowest, grid.first - 1, after)).with(List.of(Literal.FALSE)));
    }
    all.add(shown.with(List.of(Literal.TRUE)));
    if (highest > grid.last) {
      all.add(results(ofWindows(grid, grid.last + 1, highest, after)).with(List.of(Literal.FALSE)));
    }
    Operator wider = UnionOperator.of(all);
    return filling.of(wider, wider.slot(shown.width()));
  }

  /** Returns the whole windows with data that overlap [from, to], whatever the query's range. */
  Operator whole(long from, long to) {
    WindowGrid all = Objects.requireNonNull(grid).uncut();
    isWhole = true;
    long last = to == Long.MIN_VALUE ? all.first : Math.min(all.last, all.lastStartingBy(to));
    return results(ofWindows(all, Math.max(all.first, all.firstReaching(from)), last, 0));
  }

  private static Operator withAnyTime(Operator totals) {
    List<Expr> columns = Slot.all(totals.types());
    columns.set(0, Literal.of(DataType.TIMESTAMP, 0));
    return ProjectOperator.of(totals, columns);
  }

  /**
   * From rows of the time, the calls and the end time, computes the values of those that pass
   * HAVING.
   */
  private Operator results(Operator groups) {
    Stage stage = part.stage(groups, Lists.joined(calls, List.of(PathPlanner.END)));
    runsOfEach.forEach((call, members) -> stage.hold(call, total(stage.binder().all(members))));
    if (query.having != null) {
      query.having.forEach(
          node -> {
            if (TypedColumns.isAggregate(node)
                && !calls.contains(node)
                && !runsOfEach.containsKey(node)) {
              stage.hold(node, node.isCall("count") ? Literal.of(0) : Literal.NULL);
            }
          });
      stage.where(query.having, "HAVING");
    }
    return PartPlanner.project(stage, values);
  }

  private static Expr total(List<Expr> counts) {
    return Call.ofCells(
        "total",
        DataType.INT64,
        counts,
        null,
        (in, row, out) ->
            out.set(row, Arrays.stream(in).mapToLong(count -> count.bits(row)).sum()));
  }

  private Operator ofSegments(SegmentClause.Bound segments) {
    PooledCalls pooled = new PooledCalls(part, calls, false);
    Stage rows = part.rowsOf(Lists.joined(pooled.computed(), segments.control()), times -> times);
    List<AggregateCall> bound = pooled.bind(rows);
    LongPredicate keeps = segments.apply(rows);
    Operator numbered = rows.plan();

    List<AggregateCall> bounds =
        List.of(
            rows.aggregate("min", numbered.slot(0), numbered.slot(0)),
            AggregateCall.greatest(numbered.slot(0)),
            AggregateCall.countRows());
    Operator groups =
        Grouping.of(
            numbered, List.of(numbered.slot(numbered.width() - 1)), Lists.joined(bounds, bound));
    Expr kept =
        Call.ofCells(
            "keep",
            DataType.BOOLEAN,
            List.of(groups.slot(3)),
            keeps,
            (in, row, out) -> out.set(row, keeps.test(in[0].bits(row)) ? 1 : 0));
    return timed(groups.where(kept), groups.slot(1), 4, groups.slot(2));
  }

  private Operator timed(Operator groups, Expr time, int firstCall, Expr end) {
    List<Expr> columns =
        Lists.joined(
            List.of(time), Slot.range(groups.types(), firstCall, firstCall + calls.size()));
    columns.add(end);
    return ProjectOperator.of(groups, columns);
  }

  /**
   * Returns the totals, or some windows. Of those outside the range, only the ones with data come.
   */
  private Operator ofWindows(@Nullable WindowGrid windows, long first, long last, long after) {
    boolean outside =
        windows != null && (isWhole || first != windows.first || last != windows.last);
    PooledCalls pooled =
        new PooledCalls(part, calls, !outside && query.where(part.part()).afterDiff() == null);
    List<Operator> sources = new ArrayList<>();
    if (!outside && (windows != null || !pooled.typed().isEmpty())) {
      Operator typed = part.read(part.unfilled(pooled.typed()), pooled.typed());
      if (pooled.isAllTyped() && !values.contains(PathPlanner.END)) {
        return timed(typed, typed.slot(0), 1, typed.slot(0));
      }
      sources.add(new Numbered(typed.about(query.needed), first));
    }
    Operator rows = null;
    List<AggregateCall> bound = List.of();
    if (!pooled.computed().isEmpty()) {
      Stage stage =
          part.rowsOf(
              pooled.computed(),
              times ->
                  windows == null
                      ? times
                      : (isWhole ? Condition.always() : times)
                          .and(span(windows, first, last, after)));
      bound = pooled.bind(stage);
      rows =
          windows == null
              ? stage.plan().with(List.of(Literal.of(0)))
              : new WindowRows(stage.plan(), windows, first, last, after, areApart());
    }
    Operator groups =
        pooled.group(sources.isEmpty() ? null : sources.get(0), rows, bound, windows != null);
    if (windows == null) {
      return timed(
          groups, Literal.nullOf(DataType.TIMESTAMP), 0, Literal.nullOf(DataType.TIMESTAMP));
    }
    return timed(
        groups,
        ofIndex("window", groups, index -> windows.label(index, after)),
        1,
        ofIndex("window_end", groups, index -> windows.to(index, after)));
  }

  private static Condition span(WindowGrid windows, long first, long last, long after) {
    return first > last
        ? Condition.timeBetween(0, -1)
        : Condition.timeBetween(windows.from(first), windows.horizon(last, after));
  }

  private boolean areApart() {
    Shape.Windowed windows = Objects.requireNonNull(query.rows.windows());
    Step width = windows.width();
    Step step = windows.step();
    return width.equals(step)
        || ((width.months() | width.days() | step.months() | step.days()) == 0
            && width.ticks() <= step.ticks());
  }

  private static Expr ofIndex(String name, Operator groups, LongUnaryOperator time) {
    return Call.ofCells(
        name,
        DataType.TIMESTAMP,
        List.of(groups.slot(0)),
        time,
        (in, row, out) -> out.set(row, time.applyAsLong(in[0].bits(row))));
  }
}
