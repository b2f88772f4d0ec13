package io.infill.sql.path;

import static io.infill.fill.run.Refusals.invalid;
import static io.infill.fill.run.Refusals.mismatch;
import static io.infill.fill.run.Refusals.unsupported;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.Select;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.Types;
import io.infill.fill.function.CallArguments;
import io.infill.fill.group.Grouping;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.operator.UnionOperator;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.Stage;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The aggregates of one part, each of one series or pooled from several. They are parted into those
 * that a typed query gives, whole or as states, and those that are computed from rows.
 */
final class PooledCalls {
  private final PartPlanner part;
  private final List<Select> typed = new ArrayList<>();

  /** For each call: its members if it is computed, else none. */
  private final List<List<Node>> members = new ArrayList<>();

  /**
   * For each call that is typed, what makes it from the typed query's columns, which start at 1.
   */
  private final List<@Nullable AggregateCall> ofTyped = new ArrayList<>();

  private boolean allTyped = true;

  PooledCalls(PartPlanner part, List<Node> calls, boolean mayBeTyped) {
    this.part = part;

    for (Node call : calls) {
      List<Node> each =
          call.isCall("count_time") ? List.of(ofTimes(call)) : Ref.members(call, part.part());
      AggregateCall made = mayBeTyped ? fromTyped(each) : null;
      if (made == null && TypedColumns.takesOptions(call)) {
        throw unsupported(
            call.text()
                + "() of an expression, in runs of rows, or in a computed column with a fill range");
      }
      allTyped &= made != null && each.size() == 1;
      ofTyped.add(made);
      members.add(made == null ? each : List.of());
    }
  }

  /** Counts the rows in which any of the series has a point. */
  private Node ofTimes(Node call) {
    if (call.args().size() != 1 || call.arg(0).op() != Node.Op.STAR) {
      throw invalid("count_time takes a star, or another name");
    }
    List<Node> missing =
        call.arg(0).args().stream()
            .flatMap(column -> Ref.members(column, part.part()).stream())
            .map(column -> Node.of(Node.Op.IS_NULL, "IS NULL", column))
            .toList();
    return Node.call(
        "count_if", List.of(Node.of(Node.Op.NOT, "!", Node.of(Node.Op.AND, "AND", null, missing))));
  }

  private @Nullable AggregateCall fromTyped(List<Node> each) {
    List<Select> selects = new ArrayList<>();
    for (Node member : each) {
      Select select = TypedColumns.of(part.run(), member, part.part());
      if (select == null || (each.size() > 1 && member.isCall("circular_avg"))) {
        return null;
      }
      selects.add(select);
    }
    if (selects.size() == 1) {
      // Only one row of a window has it, so any pick gives it back.
      return AggregateCall.greatest(add(selects.get(0)));
    } else if (TypedColumns.takesOptions(each.get(0))) {
      List<List<Expr>> results = selects.stream().map(select -> List.of(add(select))).toList();
      return call(Calls.poolsByMean(each.get(0)) ? "avg" : "sum", results.get(0).get(0))
          .pooling(results);
    }
    List<AggregateCall> templates =
        selects.stream()
            .map(select -> call(each.get(0).text(), new Slot(1, select.series().type())))
            .toList();
    AggregateCall first = requireAlike(templates, each);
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
    Types types = new Types(part.run().context(), part.run().zone(), true);
    return new CallArguments(types, name, List.of(value), () -> new Slot(0, DataType.TIMESTAMP))
        .aggregate();
  }

  private Expr add(Select select) {
    typed.add(select);
    return new Slot(typed.size(), select.column().type());
  }

  private static AggregateCall requireAlike(List<AggregateCall> calls, List<Node> each) {
    for (int i = 1; i < calls.size(); i++) {
      if (!calls.get(i).stateTypes().equals(calls.get(0).stateTypes())) {
        throw mismatch(
            "%s and %s cannot share a column, as their types differ"
                .formatted(PathTitles.of(each.get(0)), PathTitles.of(each.get(i))));
      }
    }
    return calls.get(0);
  }

  /** Returns the columns of the typed query. */
  List<Select> typed() {
    return typed;
  }

  /** Returns whether those are the calls themselves. */
  boolean isAllTyped() {
    return allTyped;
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
   * Returns all calls for each window, after its index; or else their totals. Both sources end in
   * the index. Arguments are computed before the two are joined, so no call sees the other's rows.
   */
  Operator group(
      @Nullable Operator typedRows,
      @Nullable Operator rows,
      List<AggregateCall> computed,
      boolean byWindow) {
    List<Expr> ofTypedRows =
        typedRows == null ? List.of() : Slot.range(typedRows.types(), 1, typedRows.width() - 1);
    List<Expr> arguments = computed.stream().flatMap(call -> call.arguments().stream()).toList();
    List<Operator> sources = new ArrayList<>();
    if (typedRows != null) {
      sources.add(joinable(typedRows, ofTypedRows, nulls(arguments)));
    }
    if (rows != null) {
      sources.add(joinable(rows, nulls(ofTypedRows), arguments));
    }
    List<Expr> keys = byWindow ? List.of(new Slot(0, DataType.INT64)) : List.of();
    List<SortKey> order = SortKey.ascending(keys);
    Operator all =
        sources.stream().allMatch(source -> Operators.isInOrder(source, order))
            ? UnionOperator.merging(sources, order)
            : UnionOperator.of(sources);
    List<DataType> types = all.types();
    List<AggregateCall> calls = new ArrayList<>();
    Iterator<AggregateCall> next = computed.iterator();
    int column = 1 + ofTypedRows.size();
    for (AggregateCall given : ofTyped) {
      AggregateCall call = given != null ? given : next.next();
      List<List<Expr>> inputs = new ArrayList<>();
      for (List<Expr> args : given != null ? List.<List<Expr>>of() : call.inputs()) {
        inputs.add(Slot.range(types, column, column + args.size()));
        column += args.size();
      }
      calls.add(given != null ? given : call.pooling(inputs));
    }
    return Grouping.of(all, keys, calls);
  }

  private static List<Expr> nulls(List<Expr> columns) {
    return columns.stream().<Expr>map(column -> Literal.nullOf(column.type())).toList();
  }

  private static Operator joinable(Operator source, List<Expr> first, List<Expr> second) {
    return ProjectOperator.of(
        source,
        Lists.joined(List.of(source.slot(source.width() - 1)), Lists.joined(first, second)));
  }
}
