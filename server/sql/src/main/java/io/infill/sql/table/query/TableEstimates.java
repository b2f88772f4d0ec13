package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.Select;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.gaps.FillTarget;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.Estimated;
import io.infill.fill.plan.History;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.FillNulls;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.plan.Timeline;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Selection;
import io.infill.fill.request.StandIn;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.bind.Stage;
import io.infill.sql.bind.TotalCalls;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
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
  private final RowSeries lines;
  private final Again again;
  private final Map<Key, Estimated> made = new HashMap<>();

  TableEstimates(Execution run, Clauses query, Stage stage, RowSeries lines, Again again) {
    this.run = run;
    this.query = query;
    this.stage = stage;
    this.lines = lines;
    this.again = again;
  }

  /** Returns whether a SELECT, with the fill of its FILL METHOD, has anything to estimate. */
  static boolean areNeeded(Clauses query, Fill clause) {
    return estimates(clause)
        || query.outputs().stream().anyMatch(node -> node.has(TableEstimates::isCall));
  }

  private static boolean estimates(Fill fill) {
    Policies policies = Fronts.inner(fill);
    return policies.policy().method() == Policy.Method.ESTIMATE
        || (policies.byType() != null
            && policies.byType().values().stream()
                .anyMatch(each -> each.policy().method() == Policy.Method.ESTIMATE));
  }

  static boolean isCall(Node node) {
    return node.isCall("estimate") || (Calls.isBand(node) && !TotalCalls.isBand(node));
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
    // Where groups have no time, the clause only gives the totals their options.
    boolean isSpent =
        lines.time() == null && items.stream().anyMatch(item -> item.has(TotalCalls::isTotal));
    for (Node item : estimates(clause) && !isSpent ? items : List.<Node>of()) {
      if (!item.has(node -> isCall(node) || GapfillRules.isFill(node) || TotalCalls.isTotal(node))
          && !lines.groups().contains(item)
          && Fronts.inner(clause).forType(stage.bind(item).type(), false).method()
              == Policy.Method.ESTIMATE) {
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
    if (function != null && call.isCall("fill_method") && !function.isCall("estimate")) {
      return Estimated.methodOf(
          stage.bind(function), Objects.requireNonNull(Calls.fillMethod(function)));
    }
    Estimated found =
        function == null ? estimate(inner, clause) : estimate(function.arg(0), fillOf(function));
    // A subquery's rows say which cells were filled, but not how.
    return function != null
            || query.from().stored() != null
            || inner.op() != Node.Op.COLUMN
            || Fronts.inner(clause).forType(stage.bind(inner).type(), false).method()
                != Policy.Method.NONE
        ? found.shownBy(call.text())
        : Logic.failWhere(
            stage.bind(Node.call("filled", List.of(inner))),
            found.shownBy(call.text()),
            call.text() + "() must stand in the SELECT that fills; select it in the subquery");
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
    Expr given = stage.bind(value);
    DataType type = given.type();
    Policy policy = Fronts.inner(fill).forType(type, false);
    Key key = new Key(value, policy.key());
    Estimated known = made.get(key);
    if (known != null) {
      return known;
    } else if (!Estimated.hasBand(policy, type)) {
      return Estimated.plain(stage.plan(), given, policy);
    } else if (lines.time() == null || query.slicing() != null) {
      throw invalid(
          "An estimate or a band needs rows with a time: stored rows, or a date_bin of the time in GROUP BY");
    }
    int column = stage.add(given);
    Node when = Objects.requireNonNull(lines.time());
    List<Integer> groups = columns(lines.groups());
    int time = columns(List.of(when)).get(0);
    List<Expr> order =
        Lists.joined(groups, List.of(time)).stream().map(stage.plan()::slot).toList();
    Plan rows = stage.plan().sorted(SortKey.ascending(order));
    if (policy.method() == Policy.Method.LINEAR) {
      rows = new FillNulls(rows, groups, time, List.of(new FillTarget(column, policy)));
    }
    Estimated estimated =
        Estimated.of(rows, groups, time, column, policy, history(when, value, policy));
    stage.setPlan(estimated.plan());
    made.put(key, estimated);
    return estimated;
  }

  /** Returns the columns that hold some nodes, which are added to the rows if need be. */
  private List<Integer> columns(List<Node> nodes) {
    return stage.binder().all(nodes).stream()
        .map(value -> value instanceof Slot slot ? slot.index() : stage.add(value))
        .toList();
  }

  private History history(Node time, Node value, Policy policy) {
    int column = lines.timeColumn();
    RowSeries.Unbounded from = lines.unbounded().apply(column);
    Timeline timeline = lines.timeline(from);
    Stage wider = again.rows(condition -> new TimeBounds(condition, column).inHistory());
    List<Expr> columns = wider.binder().all(Lists.joined(List.of(time, value), lines.groups()));
    History.Computed computed =
        new History.Computed(
            Project.of(wider.plan(), columns), false, from.bounds(), timeline.bins());
    Node field = fieldOf(value, timeline.bins());
    if (field == null) {
      return computed;
    }
    Expr stored = from.rows().bind(field);
    Selection select =
        query.isGrouped()
            ? SeriesCalls.ofValues(run, value, field.text(), stored.type())
            : Fronts.inner(Select.of(new StandIn(field.text(), stored.type())));
    // In windows, the line must find its neighbours outside the bins that are asked for.
    Policy reaching =
        policy.method() == Policy.Method.LINEAR
            ? Policy.of(Policy.Method.LINEAR).within(Fill.UNBOUNDED, Fill.UNBOUNDED)
            : policy;
    return new History.OfField(
        timeline, stored, select, new Policies(reaching, null, null), computed);
  }

  /**
   * Returns the stored field that a value is, or that it aggregates as its series could in whole
   * bins.
   */
  private @Nullable Node fieldOf(Node value, @Nullable Bins bins) {
    // The count of a series is 0, and not null, in a bin without rows.
    boolean aggregates =
        bins != null
            && !bins.isLabelledByEnd()
            && query.having() == null
            && !value.isCall("count")
            && Calls.ofSeries(value) != null
            && !value.args().isEmpty();
    Node field = !query.isGrouped() ? value : aggregates ? value.arg(0) : null;
    return field != null && query.from().isField(field) ? field : null;
  }
}
