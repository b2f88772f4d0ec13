package io.infill.sql.table.query;

import static io.infill.fill.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Fill;
import io.infill.fill.Query;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.gaps.ComputedEstimates;
import io.infill.fill.gaps.Estimated;
import io.infill.fill.gaps.GroupLookup;
import io.infill.fill.gaps.NullFill;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.ops.Policy;
import io.infill.fill.request.Fronts;
import io.infill.fill.run.Refusals;
import io.infill.fill.scan.DeviceGroups;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans estimate(), FILL METHOD ESTIMATE and the bands. A field or an aggregate of one device is
 * estimated from storage, with its other fields. Anything else is computed again for a wider range.
 */
final class TableEstimates {
  /** Plans the SELECT's rows once more, without added bins, under a changed condition. */
  interface Again {
    Stage rows(UnaryOperator<Expr> condition);
  }

  private record Key(Node value, Object policy) {}

  private final Execution run;
  private final Clauses query;
  private final Stage stage;
  private final Timelines lines;
  private final Again again;
  private final Map<Key, Estimated> made = new HashMap<>();

  TableEstimates(Execution run, Clauses query, Stage stage, Timelines lines, Again again) {
    this.run = run;
    this.query = query;
    this.stage = stage;
    this.lines = lines;
    this.again = again;
  }

  /** Returns whether a SELECT, with the fill of its FILL METHOD, has anything to estimate. */
  static boolean areNeeded(Clauses query, Fill clause) {
    return Fronts.inner(clause).policy().method() == Policy.Method.ESTIMATE
        || query.outputs().stream().anyMatch(node -> node.has(TableEstimates::isCall));
  }

  static boolean isCall(Node node) {
    return node.isCall("estimate") || Calls.isBand(node);
  }

  /**
   * Binds the calls in the outputs, and returns the items that FILL METHOD ESTIMATE replaces.
   *
   * @param clause the fill of FILL METHOD
   */
  Map<Node, Expr> apply(Fill clause) {
    List<Node> items =
        query.items().stream().map(Clauses.Item::node).map(FillMethod::toFill).toList();
    Set<Node> calls = new LinkedHashSet<>();
    query
        .outputs()
        .forEach(
            output ->
                output.forEach(
                    node -> {
                      if (isCall(node)) {
                        calls.add(node);
                      }
                    }));
    calls.forEach(
        call -> stage.hold(call, Calls.isBand(call) ? band(call, items, clause) : value(call)));
    Map<Node, Expr> replaced = new HashMap<>();
    for (Node item :
        Fronts.inner(clause).policy().method() == Policy.Method.ESTIMATE
            ? items
            : List.<Node>of()) {
      if (!item.has(node -> isCall(node) || GapfillRules.isFill(node))
          && !lines.groups.contains(item)) {
        replaced.put(item, estimate(item, clause).value());
      }
    }
    return replaced;
  }

  private Expr value(Node call) {
    Fill fill = fillOf(call);
    return estimate(call.arg(0), fill).value();
  }

  /** A band is that of the fill function inside it, else of one beside it, else of the clause. */
  private Expr band(Node call, List<Node> items, Fill clause) {
    Refusals.requireArguments(call.text(), call.args().size(), 1, 1);
    Node inner = call.arg(0);
    Node function =
        Stream.concat(
                Stream.of(inner),
                items.stream().filter(item -> !item.args().isEmpty() && item.arg(0).equals(inner)))
            .filter(node -> GapfillRules.isFill(node) && !node.args().isEmpty())
            .findFirst()
            .orElse(null);
    Estimated found =
        function == null ? estimate(inner, clause) : estimate(function.arg(0), fillOf(function));
    return call.isCall("fill_low") ? found.low() : found.high();
  }

  private Fill fillOf(Node function) {
    if (!function.isCall("estimate")) {
      return function.isCall("interpolate") ? Fill.linear() : Fill.none();
    }
    int count = function.args().size();
    Refusals.requireArguments("estimate", count, 1, 3);
    Fill fill =
        count < 2
            ? Fill.estimate()
            : Fill.estimate().period(SeriesCalls.ticks(run, function.arg(1), "period"));
    return count < 3 ? fill : fill.maxGap(SeriesCalls.ticks(run, function.arg(2), "longest gap"));
  }

  private Estimated estimate(Node value, Fill fill) {
    Policy policy = Fronts.inner(fill).policy();
    Key key = new Key(value, policy.key());
    Estimated known = made.get(key);
    if (known != null) {
      return known;
    }
    Expr given = stage.bind(value);
    DataType type = given.type();
    if (!Estimated.hasBand(policy, type)) {
      return new Estimated(stage.plan(), given, Literal.nullOf(type), Literal.nullOf(type));
    } else if (lines.time == null || query.slicing() != null) {
      throw invalid(
          "An estimate or a band needs rows with a time: stored rows, or a date_bin of the time in GROUP BY");
    }
    int column = stage.add(given);
    List<Integer> groups = Timelines.columns(stage, lines.groups);
    int time = Timelines.columns(stage, List.of(lines.time)).get(0);
    List<Expr> order =
        Lists.joined(groups, List.of(time)).stream().map(stage.plan()::slot).toList();
    Operator rows = stage.plan().sorted(SortKey.ascending(order), Long.MAX_VALUE);
    if (policy.method() == Policy.Method.LINEAR) {
      rows = NullFill.of(rows, groups, time, false, List.of(new NullFill.Target(column, policy)));
    }
    DeviceGroups devices = isTyped(value) ? lines.devices() : null;
    Estimated estimated =
        Estimated.of(
            stage.types(),
            rows,
            groups,
            time,
            column,
            policy,
            () -> source(value, type, fill, devices));
    stage.setPlan(estimated.plan());
    made.put(key, estimated);
    return estimated;
  }

  private boolean isTyped(Node value) {
    boolean ofWindows =
        lines.bins != null && !lines.bins.isLabelledByEnd() && query.having() == null;
    return lines.fieldOf(value) >= 0
        && (query.isGrouped()
            ? ofWindows && value.op() == Node.Op.CALL
            : value.op() == Node.Op.COLUMN);
  }

  private GroupLookup.Source source(
      Node value, DataType type, Fill fill, @Nullable DeviceGroups devices) {
    long[] range = lines.times.timeRanges();
    Bins bins = lines.bins;
    long from =
        range.length == 0 ? 0 : bins == null ? range[0] : Math.min(range[0], bins.label(range[0]));
    long to =
        range.length == 0
            ? 0
            : bins == null ? range[range.length - 1] : bins.end(range[range.length - 1]);
    ComputedEstimates computed =
        new ComputedEstimates(
            run.context(),
            type,
            Fronts.inner(fill).policy(),
            from,
            to,
            (group, first, last) -> history(value, group, first, last));
    // In windows, the line must find its neighbours outside the bins that are asked for.
    Fill reaching =
        Fronts.inner(fill).policy().method() == Policy.Method.LINEAR
            ? Fill.linear(Fill.UNBOUNDED, Fill.UNBOUNDED)
            : fill;
    return new GroupLookup.Source() {
      @Override
      public Vector[] at(Vector[] group, long[] times) {
        List<Integer> members = devices == null ? List.of() : devices.of(group);
        if (devices == null || members.size() != 1) {
          return computed.at(group, times);
        }
        Series series = devices.series(members.get(0), lines.fieldOf(value));
        if (series == null) {
          return Chunk.nulls(Collections.nCopies(3, type));
        }
        Query typed = Query.select(Estimated.columns(lines.select(value, series))).fill(reaching);
        return bins == null
            ? devices.atInstants(members.get(0), typed, times)
            : devices.inBins(members.get(0), typed, bins, times, false);
      }

      @Override
      public void release() {
        computed.release();
      }
    };
  }

  /** Returns a group's times and values, from the whole bins around [first, last]. */
  private Operator history(Node value, Vector[] group, long first, long last) {
    Bins bins = lines.bins;
    long from =
        bins == null || first == Long.MIN_VALUE
            ? first
            : bins.grid().time(bins.grid().floor(first - 1));
    long to = bins == null ? last : bins.lastTick(last);
    Stage other = again.rows(condition -> within(condition, from, to));
    List<Expr> columns =
        other
            .binder()
            .all(Lists.joined(List.of(Objects.requireNonNull(lines.time), value), lines.groups));
    Operator rows = ProjectOperator.of(other.plan(), columns);
    for (int i = 0; i < group.length; i++) {
      Expr key = rows.slot(2 + i);
      rows =
          rows.where(
              group[i].isNull(0)
                  ? Logic.isNull(key)
                  : Comparisons.of(other.types(), Comparison.EQUAL, key, Literal.of(group[i])));
    }
    return ProjectOperator.of(
        rows.sorted(SortKey.ascending(List.of(rows.slot(0))), Long.MAX_VALUE),
        Slot.range(rows.types(), 0, 2));
  }

  /** Replaces the bounds that a condition puts on the time. */
  private Expr within(Expr condition, long from, long to) {
    int column = lines.timeColumn();
    if (column < 0) {
      return condition;
    }
    Expr time = new Slot(column, DataType.TIMESTAMP);
    return Logic.and(
        List.of(
            TimeFilter.of(condition, column).rest(),
            Comparisons.of(
                stage.types(),
                Comparison.GREATER_OR_EQUAL,
                time,
                Literal.of(DataType.TIMESTAMP, from)),
            Comparisons.of(
                stage.types(),
                Comparison.LESS_OR_EQUAL,
                time,
                Literal.of(DataType.TIMESTAMP, to))));
  }
}
