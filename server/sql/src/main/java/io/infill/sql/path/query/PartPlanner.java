package io.infill.sql.path.query;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Fill;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.ScanSeries;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.series.QueryRows;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.ResultFill;
import io.infill.sql.bind.Stage;
import io.infill.sql.bind.SuspectCalls;
import io.infill.sql.bind.TotalCalls;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Plans the rows of one part of a query on paths, in time order: the time, then some expressions.
 * At instants and on a grid the series are filled, and the expressions computed from that. Anywhere
 * else the expressions' results are filled.
 */
final class PartPlanner {
  final PathPlanner query;
  final Execution run;
  final Object part;
  final List<Node> nodes;
  final Where.Bound where;

  PartPlanner(PathPlanner query, Object part, List<Node> nodes) {
    this.query = query;
    this.part = part;
    this.nodes = nodes;
    run = query.run;
    where = query.where(part);
  }

  Plan plan() {
    List<Select> columns = ofSeries();
    if (columns != null) {
      return scan(columns, query.fill);
    } else if (query.rows.fillsOperands() || computesWithBands()) {
      return fromFilledOperands();
    }
    List<Node> values =
        nodes.stream()
            .map(TotalCalls::checked)
            .map(node -> TypedColumns.isView(node) && !TotalCalls.isBand(node) ? node.arg(0) : node)
            .toList();
    if (values.stream()
        .anyMatch(
            value ->
                value.has(node -> TypedColumns.isView(node) && !TotalCalls.isTotal(node.arg(0))))) {
      throw Refusals.unsupported(
          "filled(), fill_low() or fill_high() inside another expression, other than at instants,");
    }
    return new PathEstimates(
            this,
            query.rows.kind() == RowShape.Kind.STORED
                ? storedRows(values)
                : new AggregatePlanner(this, values).plan())
        .show(values);
  }

  /** Returns whether no clause stands between the series and the columns. */
  private boolean isDirect() {
    return query.having == null && query.segments == null && where.afterDiff() == null;
  }

  /** Returns the columns if a scan gives each as it is, and else null. */
  private @Nullable List<Select> ofSeries() {
    List<Select> columns = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      Select select = isDirect() ? TypedColumns.of(run, node, part) : null;
      if (select == null) {
        return null;
      }
      columns.add(select);
    }
    return columns;
  }

  /** Returns some columns in the query's rows, under its condition. */
  ScanSeries scan(List<Select> columns, Fill fill) {
    Request request = Fronts.inner(query.rows.shape().apply(Query.select(columns)).fill(fill));
    return new ScanSeries(
        QueryRows.typed(request, run.snapshot()),
        where.test(),
        where.series(),
        query.instants(part));
  }

  /** Returns a request under a condition that is made from the query's. */
  ScanSeries scan(Request request, Function<TimeBounds, Expr> condition) {
    return new ScanSeries(request, condition.apply(where.bounds()), where.series(), null);
  }

  /** Returns whether all that is computed is made from a scan's columns, and involves a band. */
  private boolean computesWithBands() {
    return isDirect()
        && nodes.stream()
            .allMatch(
                node ->
                    (TypedColumns.of(run, node, part) != null || node.has(Calls::isBand))
                        && isOfScan(node));
  }

  private boolean isOfScan(Node node) {
    if (TypedColumns.of(run, node, part) != null) {
      return true;
    }
    boolean reads =
        node.op() == Node.Op.COLUMN
            || TypedColumns.isView(node)
            || TypedColumns.isAggregate(node)
            || node.equals(PathPlanner.END);
    return !reads && node.args().stream().allMatch(this::isOfScan);
  }

  private Plan fromFilledOperands() {
    if (where.afterDiff() != null) {
      throw Refusals.unsupported("diff in the WHERE of an interpolation");
    }
    Map<Node, Select> operands = new LinkedHashMap<>();
    nodes.forEach(node -> addOperands(node, operands));
    return project(
        stage(scan(List.copyOf(operands.values()), query.fill), List.copyOf(operands.keySet())),
        nodes);
  }

  private void addOperands(Node node, Map<Node, Select> operands) {
    Select select = TypedColumns.of(run, node, part);
    if (select != null) {
      operands.putIfAbsent(node, select);
    } else {
      node.args().forEach(arg -> addOperands(arg, operands));
    }
  }

  /**
   * Returns a stage on rows of the time and then some nodes. A series that the part lacks is null.
   */
  Stage stage(Plan rows, List<Node> held) {
    Stage stage = new Stage(run, true, rows, this::lookup);
    List<DataType> types = rows.types();
    for (int i = 0; i < held.size(); i++) {
      stage.hold(held.get(i), new Slot(1 + i, types.get(1 + i)));
    }
    return stage;
  }

  private @Nullable Expr lookup(Stage stage, Node node) {
    if (SuspectCalls.isOne(node)) {
      Node subject = SuspectCalls.subject(node);
      return SuspectCalls.onPaths(run, node, Ref.of(subject).series(part), stage.bind(subject));
    }
    return node.op() == Node.Op.TIME
        ? new Slot(0, DataType.TIMESTAMP)
        : node.op() == Node.Op.COLUMN ? Literal.NULL : null;
  }

  /** Returns the time and some expressions. */
  static Plan project(Stage stage, List<Node> nodes) {
    List<Expr> columns =
        Lists.joined(List.of(new Slot(0, DataType.TIMESTAMP)), stage.binder().all(nodes));
    return Project.of(stage.plan(), columns);
  }

  /**
   * Returns the rows in which a series of some expressions has a point, under a condition that is
   * made from the query's.
   */
  Stage rowsOf(List<Node> expressions, Function<TimeBounds, Expr> condition) {
    Node late = where.afterDiff();
    Map<Series, Integer> slots = new HashMap<>();
    List<Select> columns = new ArrayList<>();
    Map<Node, Expr> named = new HashMap<>();
    Consumer<Node> add =
        node -> {
          for (Series series :
              node.op() == Node.Op.COLUMN ? Ref.of(node).series(part) : List.<Series>of()) {
            if (slots.putIfAbsent(series, 1 + columns.size()) == null) {
              columns.add(Select.of(series));
            }
            named.put(node, new Slot(Objects.requireNonNull(slots.get(series)), series.type()));
          }
        };
    expressions.forEach(node -> node.forEach(add));
    int own = columns.size();
    if (late != null) {
      late.forEach(add);
    }
    Plan rows = scan(Fronts.inner(Query.select(columns)), condition);
    Stage stage = stage(rows, List.of());
    named.forEach(stage::hold);
    if (late != null) {
      stage.where(late, "WHERE");
      stage.setPlan(
          stage
              .plan()
              .where(
                  Logic.or(
                      Slot.range(rows.types(), 1, 1 + own).stream()
                          .map(slot -> Logic.not(Logic.isNull(slot)))
                          .toList())));
    }
    return stage;
  }

  private Plan storedRows(List<Node> values) {
    Plan plain = project(rowsOf(values, TimeBounds::condition), values);
    ResultFill fill = new ResultFill(type -> Fronts.inner(query.fill).forType(type, false));
    List<DataType> types = plain.types().subList(1, plain.width());
    long before = fill.reach(types, policy -> policy.reachBefore(0));
    long after = fill.reach(types, policy -> policy.reachAfter(0));
    // diff counts from the first row that is shown.
    boolean hasDiff =
        where.afterDiff() != null
            || values.stream().anyMatch(node -> node.has(it -> it.isCall("diff")));
    return (before == 0 && after == 0) || hasDiff
        ? fill.of(plain, Literal.TRUE)
        : fill.of(
            project(rowsOf(values, bounds -> bounds.widened(before, after)), values),
            where.bounds().admits(plain.slot(0)));
  }
}
