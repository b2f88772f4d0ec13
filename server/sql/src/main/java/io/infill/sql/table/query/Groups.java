package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.TimeGrid;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.gaps.FillTarget;
import io.infill.fill.math.Arc;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.AddBins;
import io.infill.fill.plan.Plan.AddCurves;
import io.infill.fill.plan.Plan.Aggregation;
import io.infill.fill.plan.Plan.FillNulls;
import io.infill.fill.plan.TimeBounds;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.bind.Stage;
import io.infill.sql.bind.TotalCalls;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans GROUP BY with HAVING, and what date_bin_gapfill adds: the missing bins, and the fills. */
final class Groups {
  private final Execution run;
  private final Clauses query;
  private final List<Node> keys;
  private final Stage rows;
  private final Subqueries subqueries;
  private final Fill ofTotals;

  /** Groups come sorted by their keys, of which one that follows the time is the last. */
  Groups(
      Execution run,
      Clauses query,
      List<Node> written,
      Stage rows,
      Subqueries subqueries,
      Fill ofTotals) {
    this.ofTotals = ofTotals;
    this.run = run;
    this.query = query;
    this.rows = rows;
    this.subqueries = subqueries;
    keys = new ArrayList<>(new LinkedHashSet<>(written));
    keys.stream()
        .filter(key -> query.from().isTime(BinCalls.input(key).orElse(key)))
        .max(Comparator.comparing(key -> key.isCall(BinCalls.GAPFILL)))
        .filter(keys::remove)
        .ifPresent(keys::add);
  }

  /** Returns how the groups form series. */
  RowSeries layout(IntFunction<RowSeries.Unbounded> unbounded) {
    Node last = keys.isEmpty() ? null : keys.get(keys.size() - 1);
    boolean timed = last != null && query.from().isTime(BinCalls.input(last).orElse(last));
    return new RowSeries(
        keys.subList(0, keys.size() - (timed ? 1 : 0)), timed ? last : null, unbounded);
  }

  /**
   * Returns the groups. The condition is the part of WHERE that bounds their time.
   *
   * @param addsBins false to read date_bin_gapfill as date_bin
   */
  Stage stage(Expr condition, Reader reader, RowSeries layout, boolean addsBins) {
    Set<Node> aggregates = new LinkedHashSet<>();
    query.outputs().forEach(node -> Clauses.forEachAggregate(node, aggregates::add));
    Node having = query.having();
    if (having != null) {
      Clauses.forEachAggregate(having, aggregates::add);
    }
    TotalCalls totals =
        new TotalCalls(
            having == null ? query.outputs() : Lists.joined(query.outputs(), List.of(having)));
    List<Node> betweenPoints =
        totals.withParts(aggregates.stream().filter(Calls::isOfCurve).toList());
    betweenPoints.forEach(aggregates::remove);
    if (aggregates.isEmpty() && !betweenPoints.isEmpty()) {
      aggregates.add(Node.call("count", List.of(Node.leaf(Node.Op.STAR, "*", null))));
    }
    List<Node> columns = Lists.joined(keys, List.copyOf(aggregates));
    Stage groups = holding(grouping(List.copyOf(aggregates)), columns);
    boolean fills =
        addsBins && !keys.isEmpty() && keys.get(keys.size() - 1).isCall(BinCalls.GAPFILL);
    if (!betweenPoints.isEmpty()) {
      // A bin without rows has its share of a step, unless something must see the bins before.
      boolean hasAllBins =
          fills
              && having == null
              && query.outputs().stream().noneMatch(node -> node.has(Node.Op.WINDOW));
      if (hasAllBins) {
        addBins(groups, ranges(condition), List.of());
      }
      // Without other keys, the one group is there already.
      List<Expr> ofSilent =
          keys.size() > (hasAllBins ? 1 : 0)
              ? ofNoRows(columns, groups.plan().types(), fills)
              : null;
      groups.setPlan(
          new AddCurves(
              groups.plan(),
              betweenPoints.stream().map(call -> layout.curve(run, query, call, ofTotals)).toList(),
              null,
              ofSilent));
      for (int i = 0; i < betweenPoints.size(); i++) {
        groups.hold(betweenPoints.get(i), new Slot(columns.size() + i, DataType.DOUBLE));
      }
      totals.show(groups);
    }
    if (having != null) {
      groups.where(having, "HAVING");
    }
    new WindowCalls(reader, groups).addAll(query.outputs());
    if (fills) {
      fillGaps(groups, ranges(condition));
    }
    return groups;
  }

  private Stage holding(Plan groups, List<Node> columns) {
    Stage stage = new Stage(run, false, groups, this::lookup);
    List<DataType> types = groups.types();
    for (int i = 0; i < columns.size(); i++) {
      stage.hold(columns.get(i), new Slot(i, types.get(i)));
    }
    return stage;
  }

  /**
   * Returns the aggregates of a group without rows. Under date_bin_gapfill its counts are null too.
   */
  private List<Expr> ofNoRows(List<Node> columns, List<DataType> types, boolean fills) {
    return IntStream.range(keys.size(), columns.size())
        .<Expr>mapToObj(
            i ->
                !fills && columns.get(i).text().contains("count")
                    ? Literal.of(0)
                    : Literal.nullOf(types.get(i)))
        .toList();
  }

  private Plan grouping(List<Node> aggregates) {
    List<Expr> values = rows.binder().all(keys);
    Supplier<Expr> time = () -> rows.bind(query.from().time().node());
    List<AggregateCall> calls =
        aggregates.stream().map(call -> rows.aggregate(call, time)).toList();
    return new Aggregation(rows.plan(), values, calls);
  }

  private @Nullable Expr lookup(Stage stage, Node node) {
    if (node.op() == Node.Op.COLUMN) {
      throw invalid("The column " + node.text() + " must be in GROUP BY, or inside an aggregate");
    }
    return subqueries.lookup(stage, node);
  }

  private TimeBounds ranges(Expr condition) {
    return new TimeBounds(
        condition, Field.columnOf(BinCalls.input(keys.get(keys.size() - 1)).orElseThrow()));
  }

  private void fillGaps(Stage groups, TimeBounds ranges) {
    int bin = keys.size() - 1;
    List<FillTarget> targets = new ArrayList<>();
    List<Integer> ofNext = new ArrayList<>();
    Set<Node> fills = new LinkedHashSet<>();
    for (Node output : query.outputs()) {
      output.forEach(
          node ->
              fills.add(
                  (node.isCall("filled") || node.isCall("fill_method")) && node.args().size() == 1
                      ? node.arg(0)
                      : output));
    }
    for (Node call : fills.stream().filter(GapfillRules::isFill).toList()) {
      if (TableEstimates.isCall(call)) {
        continue;
      }
      int arguments = call.isCall("value") ? 2 : 1;
      Refusals.requireArguments(
          call.text(), call.args().size(), arguments, call.isCall("circular") ? 2 : arguments);
      Expr value = groups.bind(call.arg(0));
      int column = groups.add(value);
      groups.hold(call, new Slot(column, value.type()));
      Policy policy = policy(call, value.type(), groups.binder());
      if (policy.searchAfter(-1) != 0) {
        Expr label = new Slot(bin, DataType.TIMESTAMP);
        ofNext.add(groups.add(value));
        ofNext.add(
            groups.add(Logic.choose(Logic.isNull(value), Literal.nullOf(label.type()), label)));
      }
      targets.add(new FillTarget(column, policy, policy.searchAfter(-1) != 0 ? column + 1 : -1));
    }
    addBins(groups, ranges, ofNext);
    groups.setPlan(
        new FillNulls(groups.plan(), IntStream.range(0, bin).boxed().toList(), bin, targets));
    groups.setDevices(Slot.range(groups.plan().types(), 0, bin));
  }

  private void addBins(Stage groups, TimeBounds ranges, List<Integer> ofNext) {
    int bin = keys.size() - 1;
    Plan sorted =
        groups.plan().sorted(SortKey.ascending(Slot.range(groups.plan().types(), 0, bin + 1)));
    TimeGrid grid = BinCalls.of(groups.binder(), keys.get(bin)).grid();
    groups.setPlan(
        new AddBins(carried(sorted, bin, ofNext, Policy.Method.NEXT), bin, grid, ranges, ofNext));
  }

  /** Fills some columns of groups, whose keys end in the bin, from the previous or the next bin. */
  static Plan carried(Plan groups, int bin, List<Integer> columns, Policy.Method method) {
    List<FillTarget> targets =
        columns.stream().map(column -> new FillTarget(column, Policy.of(method))).toList();
    return new FillNulls(groups, IntStream.range(0, bin).boxed().toList(), bin, targets, true);
  }

  private Policy policy(Node call, DataType type, Binder binder) {
    Policy.Method method = Objects.requireNonNull(Calls.fillMethod(call));
    return switch (method) {
      case CIRCULAR ->
          Policy.of(Policy.Method.CIRCULAR)
              .turn(
                  call.args().size() == 1
                      ? Arc.DEGREES
                      : SeriesCalls.number(run, call.arg(1), "turn"));
      case CONSTANT -> FillMethod.constant(run, binder.constant(call.arg(1)), type);
      default -> Policy.of(method);
    };
  }
}
