package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.math.Line;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.AddBins;
import io.infill.fill.plan.Plan.Aggregation;
import io.infill.fill.plan.Plan.Shift;
import io.infill.fill.text.Choices;
import io.infill.fill.vector.Vector;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a TIMESERIES clause: each partition's slices, from its first row's to its last's. Only the
 * first and last row of a slice can be the neighbours of a slice's edge, and those are aggregates.
 */
final class Slices {
  /** The function of the time that the slice's name stands for. No statement can spell it. */
  static final String SLICE = "time slice";

  private final Execution run;
  private final Clauses query;
  private final Stage rows;
  private final List<Node> keys;
  private final Bins bins;
  private final int bin;

  /** A row that is a neighbour: its time, and its value, which may be null. */
  private record Neighbour(Expr time, Expr value) {}

  Slices(Execution run, Clauses query, Clauses.Slicing slicing, Stage rows) {
    this.run = run;
    this.query = query;
    this.rows = rows;
    keys = Lists.joined(slicing.partition(), List.of(slicing.slice()));
    bin = keys.size() - 1;
    bins = BinCalls.slices(rows.binder(), slicing.length(), false);
  }

  static boolean isFunction(Node node) {
    return node.isCall("ts_first_value") || node.isCall("ts_last_value");
  }

  Stage stage(Subqueries subqueries) {
    Expr time = rows.bind(keys.get(bin).arg(0));
    List<Expr> values =
        Lists.joined(rows.binder().all(keys.subList(0, bin)), List.of(bins.labels(time)));
    Set<Node> calls = new LinkedHashSet<>();
    query
        .outputs()
        .forEach(
            node ->
                node.forEach(part -> calls.addAll(isFunction(part) ? List.of(part) : List.of())));
    List<AggregateCall> ends = new ArrayList<>();
    calls.forEach(call -> addEnds(call, time, ends));
    Plan groups = new Aggregation(rows.plan(), values, ends);
    // Each slice gets the first row at or after its start, and the last before its end.
    Map<Boolean, List<Integer>> isFirst =
        IntStream.range(keys.size(), groups.width())
            .boxed()
            .collect(Collectors.partitioningBy(i -> (i - keys.size()) % 6 < 3));
    List<Integer> firsts = isFirst.getOrDefault(true, List.of());
    Plan complete =
        new AddBins(
            Groups.carried(groups, bin, firsts, Policy.Method.NEXT),
            bin,
            bins.grid(),
            null,
            firsts);
    Plan carried =
        Groups.carried(
            complete, bin, isFirst.getOrDefault(false, List.of()), Policy.Method.PREVIOUS);
    Stage slices = new Stage(run, false, carried, (stage, node) -> lookup(stage, node, subqueries));
    for (int i = 0; i < keys.size(); i++) {
      slices.hold(keys.get(i), groups.slot(i));
    }
    slices.setDevices(Slot.range(groups.types(), 0, bin));
    int column = keys.size();
    for (Node call : calls) {
      slices.hold(call, valueAtEdge(slices, call, column));
      column += 6;
    }
    return slices;
  }

  private static @Nullable Expr lookup(Stage stage, Node node, Subqueries subqueries) {
    if (Calls.isOfRows(node)) {
      throw invalid("TIMESERIES takes TS_FIRST_VALUE and TS_LAST_VALUE, not " + node.text() + "()");
    } else if (node.op() == Node.Op.COLUMN) {
      throw invalid(
          "With TIMESERIES, the column %s must be in PARTITION BY, or inside TS_FIRST_VALUE or TS_LAST_VALUE"
              .formatted(node.text()));
    }
    return subqueries.lookup(stage, node);
  }

  private static Node argument(Node call, int index) {
    return call.arg(index).op() == Node.Op.IGNORE_NULLS ? call.arg(index).arg(0) : call.arg(index);
  }

  /**
   * Adds, for the first and then the last row: its time, and the time and value of the nearest
   * value.
   */
  private void addEnds(Node call, Expr time, List<AggregateCall> ends) {
    Refusals.requireArguments(call.text(), call.args().size(), 1, 2);
    Expr value = rows.bind(argument(call, 0));
    boolean ignoresNulls = call.args().stream().anyMatch(arg -> arg.op() == Node.Op.IGNORE_NULLS);

    for (String end : List.of("first_by", "last_by")) {
      ends.add(rows.aggregate(end, time, time, ignoresNulls ? value : time));
      ends.add(rows.aggregate(end, time, time, value));
      ends.add(rows.aggregate(end, time, value, value));
    }
  }

  private Expr valueAtEdge(Stage slices, Node call, int column) {
    String scheme =
        call.args().size() > 1 ? slices.binder().text(argument(call, 1), "The scheme") : "CONST";
    boolean linear = Choices.pick("scheme", scheme, List.of("CONST", "LINEAR")).equals("LINEAR");
    DataType given = slices.plan().types().get(column + 2);
    if (linear && !given.isNumeric()) {
      throw invalid("LINEAR needs a numeric value, not one of the type " + given);
    }
    boolean atEnd = call.isCall("ts_last_value");
    Neighbour last = neighbour(slices, column + 3);
    Neighbour first = atEnd && !linear ? last : neighbour(slices, column);
    Neighbour before = atEnd ? last : shifted(slices, last, false);
    Neighbour after = atEnd && linear ? shifted(slices, first, true) : first;
    Expr isOff = isOff(slices, column + 2, atEnd, linear);
    List<Expr> args =
        List.of(slices.plan().slot(bin), before.time, before.value, after.time, after.value, isOff);
    DataType type = linear ? DataType.DOUBLE : given;
    Bins own = bins;
    return Call.ofVectors(
        call.text(),
        type,
        args,
        linear,
        (in, count) -> values(own, in, count, type, atEnd, linear));
  }

  /** A value that is held to the end of a slice is that of its last tick. */
  private Expr isOff(Stage slices, int value, boolean atEnd, boolean linear) {
    Bins own = bins;
    int edge =
        !atEnd
            ? bin
            : slices.add(
                Call.ofCells(
                    "slice end",
                    DataType.TIMESTAMP,
                    List.of(slices.plan().slot(bin)),
                    List.of(own, linear),
                    (in, row, out) ->
                        out.set(
                            row,
                            linear ? own.end(in[0].bits(row)) : own.lastTick(in[0].bits(row)))));
    slices.setPlan(
        new Plan.AddIsOff(
            slices.plan(), IntStream.range(0, bin).boxed().toList(), edge, value, linear));
    return slices.plan().slot(slices.plan().width() - 1);
  }

  private static Vector values(
      Bins bins, Vector[] in, int count, DataType type, boolean atEnd, boolean linear) {
    Vector out = Vector.allocate(type, count);
    for (int row = 0; row < count; row++) {
      long edge = atEnd ? bins.end(in[0].bits(row)) : in[0].bits(row);
      boolean exact = (linear || !atEnd) && !in[3].isNull(row) && in[3].bits(row) == edge;
      Vector source = exact ? in[4] : in[2];
      boolean isStored =
          exact || (!in[1].isNull(row) && in[1].bits(row) == (atEnd && !linear ? edge - 1 : edge));
      if (source.isNull(row) || (in[5].isTrue(row) && !isStored)) {
        continue;
      }
      if (!linear) {
        out.set(row, source, row);
        out.setMark(row, Vector.STORED);
      } else if (exact || in[1].bits(row) == edge) {
        out.setReal(row, source.real(row));
      } else if (!in[4].isNull(row)) {
        out.setReal(
            row, Line.at(in[1].bits(row), in[2].real(row), in[3].bits(row), in[4].real(row), edge));
      }
    }
    return out;
  }

  private static Neighbour neighbour(Stage slices, int column) {
    Plan plan = slices.plan();
    // The row has a value only if the nearest value is its own.
    Expr own =
        Comparisons.of(slices.types(), Comparison.EQUAL, plan.slot(column), plan.slot(column + 1));
    Expr value = plan.slot(column + 2);
    return new Neighbour(plan.slot(column), Logic.choose(own, value, Literal.nullOf(value.type())));
  }

  private Neighbour shifted(Stage slices, Neighbour neighbour, boolean ahead) {
    List<Expr> partition = Slot.range(slices.plan().types(), 0, bin);
    Plan plan =
        new Shift(
            new Shift(slices.plan(), partition, neighbour.time, ahead),
            partition,
            neighbour.value,
            ahead);
    slices.setPlan(plan);
    return new Neighbour(plan.slot(plan.width() - 2), plan.slot(plan.width() - 1));
  }
}
