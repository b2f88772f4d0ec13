package io.infill.sql.path;

import static io.infill.fill.run.Refusals.unsupported;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Column;
import io.infill.fill.Condition;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.ops.Numbers;
import io.infill.fill.request.Fronts;
import io.infill.fill.series.QueryRows;
import io.infill.fill.series.RowTest;
import io.infill.fill.series.SeriesRead;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Plans the rows of one part of a query on paths, in time order: the time, then some expressions.
 * At instants and on a grid the series are filled, and the expressions computed from that. Anywhere
 * else the expressions' results are filled.
 */
record PartPlanner(PathPlanner query, Object part, List<Node> nodes) {
  Execution run() {
    return query.run;
  }

  /** Returns the typed query that gives the expressions, under some titles, if there is one. */
  @Nullable Query typed(@Nullable List<String> titles) {
    List<Select> columns = typedColumns(titles);
    return columns == null ? null : query(columns);
  }

  private @Nullable List<Select> typedColumns(@Nullable List<String> titles) {
    if (query.having != null || query.segments != null || query.where(part).afterDiff() != null) {
      return null;
    }
    List<Select> columns = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      Select select = TypedColumns.of(run(), node, part);
      if (select == null) {
        return null;
      }
      columns.add(titles == null ? select : select.as(titles.get(columns.size())));
    }
    return columns;
  }

  /** Returns the query's rows, condition and fill on some columns. */
  Query query(List<Select> columns) {
    return unfilled(columns).fill(query.fill);
  }

  Query unfilled(List<Select> columns) {
    Query shaped = query.shaped(Query.select(columns), part);
    Where.Bound where = query.where(part);
    return where.test().equals(Literal.TRUE)
        ? shaped
        : shaped.where(where.condition(run().context(), columns.size()));
  }

  /** Returns the rows of a typed query of this query's shape. */
  Operator read(Query typed, List<Select> columns) {
    List<Column> headings = columns.stream().map(Select::column).toList();
    if (query.rows.kind() == RowShape.Kind.GRID) {
      // An interpolation chooses the types.
      Rows none = QueryRows.start(run().context(), typed.limit(0));
      headings = none.columns();
      none.close();
    }
    long most =
        query.rows.kind() == RowShape.Kind.STORED
            ? Long.MAX_VALUE
            : run().database().settings().maxWindows();
    return SeriesRead.of(
        typed,
        headings,
        query.rows.kind().name().toLowerCase(Locale.ROOT).replace("stored", "stored rows"),
        most);
  }

  Operator plan() {
    List<Select> columns = typedColumns(null);
    if (columns != null) {
      return read(query(columns), columns);
    } else if (query.rows.fillsOperands() || computesWithBands()) {
      return fromFilledOperands();
    }
    List<Node> values =
        nodes.stream().map(node -> TypedColumns.isView(node) ? node.arg(0) : node).toList();
    if (values.stream().anyMatch(value -> value.has(TypedColumns::isView))) {
      throw unsupported(
          "filled(), fill_low() or fill_high() inside another expression, other than at instants,");
    }
    Operator filled =
        query.rows.kind() == RowShape.Kind.STORED
            ? storedRows(values)
            : new AggregatePlanner(this, values).plan();
    return new ResultEstimates(this, filled).show(values);
  }

  /** Returns whether all that is computed is made from typed columns, and involves a band. */
  private boolean computesWithBands() {
    return query.having == null
        && query.segments == null
        && query.where(part).afterDiff() == null
        && nodes.stream()
            .allMatch(
                node ->
                    (TypedColumns.of(run(), node, part) != null || node.has(Calls::isBand))
                        && isOfTyped(node));
  }

  private boolean isOfTyped(Node node) {
    if (TypedColumns.of(run(), node, part) != null) {
      return true;
    }
    boolean reads =
        node.op() == Node.Op.COLUMN
            || TypedColumns.isView(node)
            || TypedColumns.isAggregate(node)
            || node.equals(PathPlanner.END);
    return !reads && node.args().stream().allMatch(this::isOfTyped);
  }

  private Operator fromFilledOperands() {
    if (query.where(part).afterDiff() != null) {
      throw unsupported("diff in the WHERE of an interpolation");
    }
    Map<Node, Select> operands = new LinkedHashMap<>();
    nodes.forEach(node -> addOperands(node, operands));
    List<Select> columns = List.copyOf(operands.values());
    Stage stage = stage(read(query(columns), columns), List.copyOf(operands.keySet()));
    return project(stage, nodes);
  }

  private void addOperands(Node node, Map<Node, Select> operands) {
    Select select = TypedColumns.of(run(), node, part);
    if (select != null) {
      operands.putIfAbsent(node, select);
    } else {
      node.args().forEach(arg -> addOperands(arg, operands));
    }
  }

  /**
   * Returns a stage on rows of the time and then some nodes. A series that the part lacks is null.
   */
  Stage stage(Operator rows, List<Node> held) {
    Stage stage =
        new Stage(
            run(),
            true,
            rows,
            (unused, node) ->
                node.op() == Node.Op.TIME
                    ? new Slot(0, DataType.TIMESTAMP)
                    : node.op() == Node.Op.COLUMN ? Literal.NULL : null);
    List<DataType> types = rows.types();
    for (int i = 0; i < held.size(); i++) {
      stage.hold(held.get(i), new Slot(1 + i, types.get(1 + i)));
    }
    return stage;
  }

  /** Returns the time and some expressions. On paths a computed text is a TEXT. */
  static Operator project(Stage stage, List<Node> nodes) {
    List<Expr> columns = new ArrayList<>(List.of(new Slot(0, DataType.TIMESTAMP)));
    columns.addAll(stage.binder().all(nodes));
    return ProjectOperator.of(stage.plan(), columns);
  }

  /**
   * Returns the rows, at some times, in which a series of some expressions has a point and WHERE
   * holds.
   */
  Stage rowsOf(List<Node> expressions, UnaryOperator<Condition> times) {
    Where.Bound where = query.where(part);
    Node late = where.afterDiff();
    Map<Series, Integer> slots = new HashMap<>();
    List<Select> columns = new ArrayList<>();
    Map<Node, Integer> named = new HashMap<>();
    Consumer<Node> add =
        node -> {
          for (Series series :
              node.op() == Node.Op.COLUMN ? Ref.of(node).series(part) : List.<Series>of()) {
            named.put(
                node,
                slots.computeIfAbsent(
                    series, unused -> columns.add(Select.of(series)) ? columns.size() : 0));
          }
        };
    expressions.forEach(node -> node.forEach(add));
    int own = columns.size();
    if (late != null) {
      late.forEach(add);
    }
    TimeFilter parted = where.parted();
    Condition values = RowTest.of(run().context(), parted.rest(), where.series(), columns.size());
    Query typed = Query.select(columns).where(times.apply(parted.times()).and(values));
    Operator rows =
        SeriesRead.of(
            typed, columns.stream().map(Select::column).toList(), "stored rows", Long.MAX_VALUE);
    Stage stage = stage(rows, List.of());
    named.forEach((node, slot) -> stage.hold(node, rows.slot(slot)));
    if (late != null) {
      stage.where(late, "WHERE");
      List<Expr> present =
          Slot.range(rows.types(), 1, 1 + own).stream()
              .map(slot -> Logic.not(Logic.isNull(slot)))
              .toList();
      stage.setPlan(stage.plan().where(Logic.or(present)));
    }
    return stage;
  }

  private Operator storedRows(List<Node> values) {
    Operator plain = project(rowsOf(values, times -> times), values);
    ResultFill fill =
        new ResultFill(plain.types(), type -> Fronts.inner(query.fill).forType(type, false));
    long before = fill.reach(policy -> policy.reachBefore(0));
    long after = fill.reach(policy -> policy.reachAfter(0));
    long[] ranges = query.where(part).parted().times().timeRanges();
    // diff counts from the first row that is shown.
    boolean hasDiff =
        query.where(part).afterDiff() != null
            || values.stream().anyMatch(node -> node.has(it -> it.isCall("diff")));
    if ((before == 0 && after == 0) || hasDiff) {
      return fill.of(plain, Literal.TRUE);
    }
    List<Condition> wider = new ArrayList<>();
    for (int i = 0; i < ranges.length; i += 2) {
      wider.add(
          Condition.timeBetween(
              Numbers.earlier(ranges[i], before), Numbers.later(ranges[i + 1], after)));
    }
    return fill.of(
        project(rowsOf(values, times -> Condition.anyOf(wider)), values),
        TimeFilter.within(plain.slot(0), ranges));
  }
}
