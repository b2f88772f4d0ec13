package io.infill.sql.table.query;

import static io.infill.fill.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.TimeGrid;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.gaps.MissingBins;
import io.infill.fill.gaps.NullFill;
import io.infill.fill.group.Grouping;
import io.infill.fill.operator.GivenOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.operator.UnionOperator;
import io.infill.fill.ops.Arc;
import io.infill.fill.ops.Policy;
import io.infill.fill.run.Refusals;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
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

  /** Groups come sorted by their keys, of which one that follows the time is the last. */
  Groups(Execution run, Clauses query, List<Node> written, Stage rows, Subqueries subqueries) {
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

  /** Returns how the groups form series, given the rows as WHERE leaves them. */
  Timelines timelines(Operator scan, Expr condition) {
    Node last = keys.isEmpty() ? null : keys.get(keys.size() - 1);
    boolean timed = last != null && query.from().isTime(BinCalls.input(last).orElse(last));
    return new Timelines(
        run,
        query,
        rows,
        scan,
        condition,
        keys.subList(0, keys.size() - (timed ? 1 : 0)),
        timed ? last : null);
  }

  /**
   * Returns the groups. The condition is the part of WHERE that bounds their time.
   *
   * @param addsBins false to read date_bin_gapfill as date_bin
   */
  Stage stage(Expr condition, Reader reader, Supplier<Timelines> lines, boolean addsBins) {
    Set<Node> aggregates = new LinkedHashSet<>();
    query.outputs().forEach(node -> Clauses.forEachAggregate(node, aggregates::add));
    Node having = query.having();
    if (having != null) {
      Clauses.forEachAggregate(having, aggregates::add);
    }
    List<Node> betweenPoints = aggregates.stream().filter(Calls::isOfCurve).toList();
    betweenPoints.forEach(aggregates::remove);
    if (aggregates.isEmpty() && !betweenPoints.isEmpty()) {
      aggregates.add(Node.call("count", List.of(Node.leaf(Node.Op.STAR, "*", null))));
    }
    List<Node> columns = Lists.joined(keys, List.copyOf(aggregates));
    Stage groups = holding(grouping(List.copyOf(aggregates)), columns);
    List<DataType> types = groups.plan().types();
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
      Timelines timelines = lines.get();
      timelines.addBetweenPoints(groups, betweenPoints);
      // Without other keys, the one group is there already.
      if (keys.size() > (hasAllBins ? 1 : 0)) {
        addSilent(groups, columns, types, timelines, betweenPoints, fills);
      }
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

  private Stage holding(Operator groups, List<Node> columns) {
    Stage stage = new Stage(run, false, groups, this::lookup);
    List<DataType> types = groups.types();
    for (int i = 0; i < columns.size(); i++) {
      stage.hold(columns.get(i), new Slot(i, types.get(i)));
    }
    return stage;
  }

  /** Adds the groups that have no row in the range, but a share of what spans time. */
  private void addSilent(
      Stage groups,
      List<Node> columns,
      List<DataType> types,
      Timelines lines,
      List<Node> calls,
      boolean fills) {
    GivenOperator silent = lines.silentGroups(calls);
    if (silent.rows().size() == 0) {
      return;
    }
    long[] ranges = lines.times.timeRanges();
    List<Expr> values = Slot.all(silent.types());
    if (lines.bins != null) {
      values.add(
          Literal.of(
              DataType.TIMESTAMP, lines.bins.grid().time(lines.bins.grid().floor(ranges[0]))));
    }
    for (int i = keys.size(); i < columns.size(); i++) {
      values.add(Literal.nullOf(types.get(i)));
    }
    Operator empty = ProjectOperator.of(silent, values);
    if (lines.bins != null) {
      empty =
          new MissingBins(
              empty, keys.size() - 1, lines.bins.grid(), ranges, List.of(), Long.MAX_VALUE);
    }
    List<Expr> shown = Slot.all(types);
    if (lines.bins != null && lines.bins.isLabelledByEnd()) {
      shown.set(keys.size() - 1, lines.bins.labels(shown.get(keys.size() - 1)));
    }
    for (int i = keys.size(); i < columns.size() && !fills; i++) {
      shown.set(i, columns.get(i).text().contains("count") ? Literal.of(0) : shown.get(i));
    }
    Stage added = holding(ProjectOperator.of(empty, shown), columns);
    lines.addBetweenPoints(added, calls);
    Operator valued =
        added
            .plan()
            .where(
                Logic.or(
                    added.binder().all(calls).stream()
                        .map(value -> Logic.not(Logic.isNull(value)))
                        .toList()));
    groups.setPlan(
        UnionOperator.merging(
            List.of(groups.plan(), valued), SortKey.ascending(Slot.range(types, 0, keys.size()))));
  }

  private Operator grouping(List<Node> aggregates) {
    List<Expr> values = rows.binder().all(keys);
    Supplier<Expr> time = () -> rows.bind(query.from().time().node());
    List<AggregateCall> calls =
        aggregates.stream().map(call -> rows.aggregate(call, time)).toList();
    return Grouping.of(rows.plan(), values, calls);
  }

  private @Nullable Expr lookup(Stage stage, Node node) {
    if (node.op() == Node.Op.COLUMN) {
      throw invalid("The column " + node.text() + " must be in GROUP BY, or inside an aggregate");
    }
    return subqueries.lookup(stage, node);
  }

  private long[] ranges(Expr condition) {
    Node time = BinCalls.input(keys.get(keys.size() - 1)).orElseThrow();
    long[] ranges = TimeFilter.of(condition, Field.columnOf(time)).times().timeRanges();
    if (ranges.length > 0
        && (ranges[0] == Long.MIN_VALUE || ranges[ranges.length - 1] == Long.MAX_VALUE)) {
      throw invalid(
          "date_bin_gapfill needs both time bounds, lower and upper: write WHERE %s >= ... AND %s < ..."
              .formatted(time.text(), time.text()));
    }
    return ranges;
  }

  private void fillGaps(Stage groups, long[] ranges) {
    int bin = keys.size() - 1;
    List<NullFill.Target> targets = new ArrayList<>();
    List<Integer> ofNext = new ArrayList<>();
    Set<Node> fills = new LinkedHashSet<>();
    for (Node output : query.outputs()) {
      output.forEach(node -> fills.add(node.isCall("filled") ? FillMethod.toFill(node) : output));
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
      targets.add(
          new NullFill.Target(column, policy, policy.searchAfter(-1) != 0 ? column + 1 : -1));
    }
    addBins(groups, ranges, ofNext);
    groups.setPlan(
        NullFill.of(groups.plan(), IntStream.range(0, bin).boxed().toList(), bin, false, targets));
    groups.setDevices(Slot.range(groups.plan().types(), 0, bin));
  }

  private void addBins(Stage groups, long[] ranges, List<Integer> ofNext) {
    int bin = keys.size() - 1;
    Operator sorted =
        groups
            .plan()
            .sorted(
                SortKey.ascending(Slot.range(groups.plan().types(), 0, bin + 1)), Long.MAX_VALUE);
    TimeGrid grid = BinCalls.of(groups.binder(), keys.get(bin)).grid();
    groups.setPlan(
        new MissingBins(
            carried(sorted, bin, ofNext, Policy.Method.NEXT),
            bin,
            grid,
            ranges,
            ofNext,
            Long.MAX_VALUE));
  }

  /** Fills some columns of groups, whose keys end in the bin, from the previous or the next bin. */
  static Operator carried(Operator groups, int bin, List<Integer> columns, Policy.Method method) {
    List<NullFill.Target> targets =
        columns.stream().map(column -> new NullFill.Target(column, Policy.of(method))).toList();
    return NullFill.of(groups, IntStream.range(0, bin).boxed().toList(), bin, false, targets);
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
