package io.infill.sql.path.query;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.plan.CurveCall;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.AddCurves;
import io.infill.fill.plan.Plan.Aggregation;
import io.infill.fill.plan.Plan.Given;
import io.infill.fill.plan.Plan.NumberWindows;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.Union;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.plan.Timeline;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Request;
import io.infill.fill.request.Shape;
import io.infill.fill.vector.Vector;
import io.infill.fill.window.WindowGrid;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.ResultFill;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.bind.Stage;
import io.infill.sql.bind.TotalCalls;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Plans expressions of aggregates on paths, with HAVING and the fill. Every source of aggregates
 * gives rows that carry the index of their window, by which they are then grouped.
 */
final class AggregatePlanner {
  private final PartPlanner part;
  private final PathPlanner query;
  private final List<Node> values;
  private final Shape.@Nullable Windowed windows;

  private final TotalCalls totals;

  /** The aggregates of series that this part lacks. */
  private final List<Node> lacking = new ArrayList<>();

  /** The aggregates that a grouping gives. */
  private final List<Node> calls = new ArrayList<>();

  /** Those of what happens between rows, whose columns follow. */
  private final List<Node> curves = new ArrayList<>();

  /**
   * A run or a curve does not go on from one series into the next, so each of a pool has its own.
   */
  private final Map<Node, List<Node>> pools = new HashMap<>();

  AggregatePlanner(PartPlanner part, List<Node> values) {
    this.part = part;
    this.values = values;
    query = part.query;
    windows = query.rows.windows();
    Set<Node> found = new LinkedHashSet<>();
    values.forEach(value -> collect(value, found));
    if (query.having != null) {
      collect(query.having, found);
    }
    totals =
        new TotalCalls(query.having == null ? values : Lists.joined(values, List.of(query.having)));
    for (Node call : totals.withParts(found)) {
      if (Parts.has(call, Ref.in(call), part.part)) {
        add(call);
      } else {
        lacking.add(call);
      }
    }
  }

  private static void collect(Node node, Set<Node> found) {
    if (!TypedColumns.isAggregate(node)) {
      node.args().forEach(arg -> collect(arg, found));
    } else if (node.args().stream().anyMatch(arg -> arg.has(TypedColumns::isAggregate))) {
      throw Refusals.unsupported("An aggregate inside another aggregate");
    } else {
      found.add(node);
    }
  }

  private boolean mayScan() {
    return query.segments == null && part.where.afterDiff() == null;
  }

  private void add(Node call) {
    boolean isCurve = Calls.isOfCurve(call) && !(mayScan() && TypedColumns.refOf(call) != null);
    List<Node> members =
        isCurve || (call.isCall("count_if") && call.args().size() > 1)
            ? Ref.members(call, part.part)
            : List.of();
    if (members.size() > 1) {
      pools.put(call, members);
    }
    for (Node member : members.size() > 1 ? members : List.of(call)) {
      if (isCurve) {
        Refusals.requireArguments(call.text(), call.args().size(), 1, 3);
        curves.add(member);
      }
      // Counting a curve's values gives it the rows, and the windows, in which it has some.
      calls.add(isCurve ? Node.call("count", member.args().subList(0, 1)) : member);
    }
  }

  Plan plan() {
    Policies fill = Fronts.inner(query.fill);
    IntPredicate fills =
        column ->
            column > 0 && column <= values.size() && !TotalCalls.hasBand(values.get(column - 1));
    if (windows == null) {
      SegmentClause.Bound segments = query.segments;
      Plan shown = results(segments != null ? ofSegments(segments) : ofWindows(null));
      return new ResultFill(type -> fill.forType(type, false))
          .of(query.hasTime() ? shown : withAnyTime(shown), List.of(), 0, fills, Literal.TRUE);
    }
    WindowGrid grid = new WindowGrid(windows, part.run.database().precision());
    Plan shown =
        results(
            ofWindows(new Shape.Numbered(windows, Shape.Purpose.SHOWN, grid.first, grid.last, 0)));
    ResultFill filling = new ResultFill(type -> grid.policy(fill, type));
    List<DataType> types = shown.types().subList(1, shown.width());
    long after = filling.reach(types, grid::after);
    long lowest = grid.lowest(filling.reach(types, grid::before));
    long highest = grid.highest(after);
    if (grid.first > grid.last || (lowest == grid.first && highest <= grid.last)) {
      return filling.of(shown, List.of(), 0, fills, Literal.TRUE);
    }
    List<Plan> all = new ArrayList<>();
    if (lowest < grid.first) {
      all.add(neighbours(windows, lowest, grid.first - 1, after));
    }
    all.add(shown.with(List.of(Literal.TRUE)));
    if (highest > grid.last) {
      all.add(neighbours(windows, grid.last + 1, highest, after));
    }
    int flag = shown.width();
    return filling.of(
        new Union(all, List.of()), List.of(), 0, fills, new Slot(flag, DataType.BOOLEAN));
  }

  private Plan neighbours(Shape.Windowed grid, long first, long last, long after) {
    return results(
            ofWindows(new Shape.Numbered(grid, Shape.Purpose.NEIGHBOURS, first, last, after)))
        .with(List.of(Literal.FALSE));
  }

  /** Returns the whole windows with data that an estimate asks for, whatever the query's range. */
  Plan history() {
    return results(
        ofWindows(
            new Shape.Numbered(Objects.requireNonNull(windows), Shape.Purpose.HISTORY, 0, 0, 0)));
  }

  private static Plan withAnyTime(Plan totals) {
    List<Expr> columns = Slot.all(totals.types());
    columns.set(0, Literal.of(DataType.TIMESTAMP, 0));
    return Project.of(totals, columns);
  }

  /**
   * From rows of the time, the calls, the curves and the end time, computes the values of those
   * that pass HAVING.
   */
  private Plan results(Plan groups) {
    List<Node> held = Lists.joined(calls, curves);
    Stage stage = part.stage(groups, Lists.joined(held, List.of(PathPlanner.END)));
    pools.forEach(
        (call, members) ->
            stage.hold(call, pooled(stage.binder().all(members), Calls.poolsByMean(call))));
    lacking.forEach(call -> stage.hold(call, call.isCall("count") ? Literal.of(0) : Literal.NULL));
    totals.show(stage);
    if (query.having != null) {
      stage.where(query.having, "HAVING");
    }
    return PartPlanner.project(stage, values);
  }

  /** Returns the sum or the mean of those of some numbers that are not null. */
  private static Expr pooled(List<Expr> members, boolean byMean) {
    DataType type = members.get(0).type();
    return Call.ofVectors(
        "pooled",
        type,
        members,
        byMean,
        (in, rows) -> {
          Vector out = Vector.allocate(type, rows);
          for (int row = 0; row < rows; row++) {
            double sum = 0;
            int count = 0;
            for (Vector member : in) {
              sum += member.isNull(row) ? 0 : member.real(row);
              count += member.isNull(row) ? 0 : 1;
            }
            if (!out.isReal()) {
              out.set(row, (long) sum);
            } else if (count > 0) {
              out.setReal(row, byMean ? sum / count : sum);
            }
          }
          return out;
        });
  }

  private Plan ofSegments(SegmentClause.Bound segments) {
    AggregateSources sources = new AggregateSources(part, calls, false);
    List<Node> read =
        Lists.joined(sources.computed(), curves.stream().map(call -> call.arg(0)).toList());
    Stage rows = part.rowsOf(Lists.joined(read, segments.control()), TimeBounds::condition);
    List<AggregateCall> bound = sources.bind(rows);
    curves.forEach(call -> rows.bind(call.arg(0))); // diff adds its columns before the run's.
    LongPredicate keeps = segments.apply(rows);
    Plan numbered = rows.plan();
    List<Expr> run = List.of(numbered.slot(numbered.width() - 1));
    List<AggregateCall> bounds =
        List.of(
            rows.aggregate("min", numbered.slot(0), numbered.slot(0)),
            AggregateCall.greatest(numbered.slot(0)),
            AggregateCall.countRows());
    Plan groups = new Aggregation(numbered, run, Lists.joined(bounds, bound));
    Expr kept =
        Call.ofCells(
            "keep",
            DataType.BOOLEAN,
            List.of(groups.slot(3)),
            keeps,
            (in, row, out) -> out.set(row, keeps.test(in[0].bits(row)) ? 1 : 0));
    return timed(
        withCurves(groups.where(kept), null, call -> curve(call, rows, Literal.TRUE, run)),
        groups.slot(1),
        4,
        groups.slot(2));
  }

  private Plan withCurves(
      Plan groups, Shape.@Nullable Numbered some, Function<Node, CurveCall> bind) {
    return curves.isEmpty()
        ? groups
        : new AddCurves(groups, curves.stream().map(bind).toList(), some, null);
  }

  private CurveCall curve(Node call, Stage rows, Expr bounds, List<Expr> groups) {
    Expr value = rows.bind(call.arg(0));
    return new CurveCall(
        new Timeline(rows.plan(), new TimeBounds(bounds, 0), groups, null, false),
        List.of(),
        value,
        SeriesCalls.ofValues(part.run, call, PathTitles.of(call.arg(0)), value.type()),
        false);
  }

  private Plan timed(Plan groups, Expr time, int firstCall, Expr end) {
    List<Expr> columns =
        Lists.joined(
            List.of(time),
            Slot.range(groups.types(), firstCall, firstCall + calls.size() + curves.size()));
    columns.add(end);
    return Project.of(groups, columns);
  }

  /** Returns the totals, or some windows. */
  private Plan ofWindows(Shape.@Nullable Numbered some) {
    boolean isShown = some == null || some.purpose() == Shape.Purpose.SHOWN;
    boolean isHistory = some != null && some.purpose() == Shape.Purpose.HISTORY;
    AggregateSources sources = new AggregateSources(part, calls, mayScan());
    if (isShown
        && sources.isAllScanned()
        && !calls.isEmpty()
        && curves.isEmpty()
        && totals.isEmpty()
        && !values.contains(PathPlanner.END)) {
      Plan labelled = part.scan(sources.scanned, Fill.none());
      return timed(labelled, labelled.slot(0), 1, labelled.slot(0));
    }
    // A scan without columns still gives each window that is shown its row.
    Plan scan =
        sources.scanned.isEmpty() && (some == null || !isShown)
            ? null
            : scan(sources.request(), some, isHistory);
    Plan groups;
    if (scan != null && sources.isAllScanned()) {
      groups = some != null ? scan : Project.of(scan, Slot.range(scan.types(), 1, scan.width()));
    } else {
      Stage rows =
          sources.computed().isEmpty()
              ? null
              : part.rowsOf(
                  sources.computed(),
                  bounds -> some == null ? bounds.condition() : bounds.inWindows(some));
      List<AggregateCall> bound = rows == null ? List.of() : sources.bind(rows);
      Plan numbered =
          rows == null ? null : some == null ? rows.plan() : new NumberWindows(rows.plan(), some);
      groups =
          scan == null && numbered == null
              ? Given.none(List.of(DataType.INT64))
              : sources.group(scan, numbered, bound, some != null);
    }
    Plan all =
        withCurves(
            groups,
            some,
            call ->
                curve(
                    call,
                    part.rowsOf(call.args().subList(0, 1), TimeBounds::unbounded),
                    isHistory ? Literal.TRUE : part.where.test(),
                    List.of()));
    if (some == null) {
      return timed(all, Literal.nullOf(DataType.TIMESTAMP), 0, Literal.nullOf(DataType.TIMESTAMP));
    }
    WindowGrid grid = WindowGrid.of(some, part.run.database().precision());
    return timed(
        all,
        ofIndex("window", all, index -> grid.label(index, some.after())),
        1,
        ofIndex("window_end", all, index -> grid.to(index, some.after())));
  }

  private Plan scan(Request columns, Shape.@Nullable Numbered some, boolean isHistory) {
    Request request = columns;
    long most = part.run.database().settings().maxWindows();
    if (some != null) {
      // Windows are made as they are read, so a small page need only keep them from being refused.
      request =
          request
              .shaped(some)
              .paged(
                  0,
                  some.purpose() == Shape.Purpose.SHOWN && query.needed <= most
                      ? most
                      : Long.MAX_VALUE);
    }
    return part.scan(request, isHistory ? TimeBounds::unbounded : TimeBounds::condition);
  }

  private static Expr ofIndex(String name, Plan groups, LongUnaryOperator time) {
    return Call.ofCells(
        name,
        DataType.TIMESTAMP,
        List.of(groups.slot(0)),
        time,
        (in, row, out) -> out.set(row, time.applyAsLong(in[0].bits(row))));
  }
}
