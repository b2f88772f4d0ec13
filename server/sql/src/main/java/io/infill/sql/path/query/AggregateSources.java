package io.infill.sql.path.query;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Aggregation;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.Union;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.request.TotalPart;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.Stage;
import io.infill.sql.bind.TotalCalls;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the aggregates of one part come from, each of one series or pooled from several. A scan
 * gives what it can from statistics, whole or as states, and the rest is computed from rows.
 */
final class AggregateSources {
  private final PartPlanner part;

  /** The columns of the scan. */
  final List<Select> scanned = new ArrayList<>();

  /** What each of them asks of a total. */
  private final List<TotalPart> parts = new ArrayList<>();

  /** For each call: its members if it is computed, else none. */
  private final List<List<Node>> members = new ArrayList<>();

  /**
   * For each call that is not computed, what makes it from the scan's columns, which start at 1.
   */
  private final List<@Nullable AggregateCall> ofScan = new ArrayList<>();

  private boolean allScanned = true;

  AggregateSources(PartPlanner part, List<Node> calls, boolean mayScan) {
    this.part = part;
    for (Node call : calls) {
      List<Node> each =
          call.isCall("count_time") ? List.of(ofTimes(call)) : Ref.members(call, part.part);
      AggregateCall made = mayScan ? fromScan(each) : null;
      while (parts.size() < scanned.size()) {
        parts.add(TotalCalls.partOf(call));
      }
      allScanned &= made != null && each.size() == 1;
      ofScan.add(made);
      members.add(made == null ? each : List.of());
    }
  }

  /** Counts the rows in which any of the series has a point. */
  private Node ofTimes(Node call) {
    if (call.args().size() != 1 || call.arg(0).op() != Node.Op.STAR) {
      throw Refusals.invalid("count_time takes a star, or another name");
    }
    List<Node> missing =
        call.arg(0).args().stream()
            .flatMap(column -> Ref.members(column, part.part).stream())
            .map(column -> Node.of(Node.Op.IS_NULL, "IS NULL", column))
            .toList();
    return Node.call(
        "count_if", List.of(Node.of(Node.Op.NOT, "!", Node.of(Node.Op.AND, "AND", null, missing))));
  }

  private @Nullable AggregateCall fromScan(List<Node> each) {
    List<Select> selects = new ArrayList<>();
    for (Node member : each) {
      Select select = TypedColumns.of(part.run, member, part.part);
      if (select == null || (each.size() > 1 && member.isCall("circular_avg"))) {
        return null;
      }
      selects.add(select);
    }
    if (selects.size() == 1) {
      // Only one row of a window has it, so any pick gives it back.
      return AggregateCall.greatest(add(selects.get(0)));
    } else if (Calls.isOfCurve(each.get(0))) {
      List<List<Expr>> results = selects.stream().map(select -> List.of(add(select))).toList();
      return call(Calls.poolsByMean(each.get(0)) ? "avg" : "sum", results.get(0).get(0))
          .pooling(results);
    }
    AggregateCall first =
        requireAlike(
            selects.stream()
                .map(select -> call(each.get(0).text(), new Slot(1, select.series().type())))
                .toList(),
            each);
    List<Aggregate> state = Objects.requireNonNull(first.statistics()).state();
    List<DataType> types = first.stateTypes();
    List<List<Expr>> states = new ArrayList<>();
    for (Select select : selects) {
      states.add(
          IntStream.range(0, types.size())
              .mapToObj(
                  i ->
                      i < state.size()
                          ? add(Select.of(state.get(i), select.series()))
                          : Literal.nullOf(types.get(i)))
              .toList());
    }
    return first.fed(states, AggregateCall.Feeding.STATES);
  }

  private AggregateCall call(String name, Expr value) {
    return new Binder(part.run, true, node -> null)
        .arguments(name, List.of(value), () -> new Slot(0, DataType.TIMESTAMP))
        .aggregate();
  }

  private Expr add(Select select) {
    scanned.add(select);
    return new Slot(scanned.size(), select.column().type());
  }

  private static AggregateCall requireAlike(List<AggregateCall> calls, List<Node> each) {
    for (int i = 1; i < calls.size(); i++) {
      if (!calls.get(i).stateTypes().equals(calls.get(0).stateTypes())) {
        throw Refusals.mismatch(
            "%s and %s cannot share a column, as their types differ"
                .formatted(PathTitles.of(each.get(0)), PathTitles.of(each.get(i))));
      }
    }
    return calls.get(0);
  }

  /** Returns the scan's request. */
  Request request() {
    Request plain = Fronts.inner(Query.select(scanned));
    return plain.selecting(
        IntStream.range(0, parts.size())
            .mapToObj(
                i ->
                    plain
                        .columns()
                        .get(i)
                        .asking(parts.get(i))
                        .tunedBy(Fronts.inner(part.query.fill)))
            .toList());
  }

  /** Returns whether the scan's columns are the calls themselves. */
  boolean isAllScanned() {
    return allScanned;
  }

  /** Returns the members that are computed from rows. */
  List<Node> computed() {
    return members.stream().flatMap(List::stream).toList();
  }

  /**
   * Binds the calls that are computed, in their order, on rows that have the series of their
   * members.
   */
  List<AggregateCall> bind(Stage rows) {
    List<AggregateCall> calls = new ArrayList<>();
    for (List<Node> each : members) {
      List<AggregateCall> bound =
          each.stream()
              .map(member -> rows.aggregate(member, () -> new Slot(0, DataType.TIMESTAMP)))
              .toList();
      if (!bound.isEmpty()) {
        calls.add(
            requireAlike(bound, each)
                .pooling(bound.stream().map(call -> call.inputs().get(0)).toList()));
      }
    }
    return calls;
  }

  /**
   * Returns all calls for each window, after its index; or else their totals. The scan starts with
   * the index, and the rows end in it. Arguments are computed before the two are joined, so no call
   * sees the other's rows.
   */
  Plan group(
      @Nullable Plan scan, @Nullable Plan rows, List<AggregateCall> computed, boolean byWindow) {
    List<Expr> results = scan == null ? List.of() : Slot.range(scan.types(), 1, scan.width());
    List<Expr> arguments = computed.stream().flatMap(call -> call.arguments().stream()).toList();
    List<Plan> sources = new ArrayList<>();
    if (scan != null) {
      sources.add(joinable(scan, byWindow ? 0 : -1, results, nulls(arguments)));
    }
    if (rows != null) {
      sources.add(joinable(rows, byWindow ? rows.width() - 1 : -1, nulls(results), arguments));
    }
    List<Expr> keys = byWindow ? List.of(new Slot(0, DataType.INT64)) : List.of();
    Plan all = new Union(sources, SortKey.ascending(keys));
    List<DataType> types = all.types();
    List<AggregateCall> calls = new ArrayList<>();
    Iterator<AggregateCall> next = computed.iterator();
    int column = 1 + results.size();
    for (AggregateCall given : ofScan) {
      AggregateCall call = given != null ? given : next.next();
      List<List<Expr>> inputs = new ArrayList<>();
      for (List<Expr> args : given != null ? List.<List<Expr>>of() : call.inputs()) {
        inputs.add(Slot.range(types, column, column + args.size()));
        column += args.size();
      }
      calls.add(given != null ? given : call.pooling(inputs));
    }
    return new Aggregation(all, keys, calls);
  }

  private static List<Expr> nulls(List<Expr> columns) {
    return columns.stream().<Expr>map(column -> Literal.nullOf(column.type())).toList();
  }

  private static Plan joinable(Plan source, int index, List<Expr> first, List<Expr> second) {
    return Project.of(
        source,
        Lists.joined(
            List.of(index < 0 ? Literal.of(0) : source.slot(index)), Lists.joined(first, second)));
  }
}
