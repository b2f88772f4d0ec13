package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.function.FunctionEntry;
import io.infill.fill.over.Frame;
import io.infill.fill.over.WindowCall;
import io.infill.fill.plan.Plan.Window;
import io.infill.fill.text.Choices;
import io.infill.fill.vector.Vector;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.Stage;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser;
import io.infill.sql.table.grammar.TableSqlParser.EdgeContext;
import io.infill.sql.table.grammar.TableSqlParser.SortKeyContext;
import io.infill.sql.table.grammar.TableSqlParser.WindowContext;
import io.infill.sql.table.parse.Reader;
import io.infill.sql.table.parse.TableExpressions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Adds the window functions of a query to its rows. Those of one partition and order share a sort.
 */
record WindowCalls(Reader reader, Stage stage) {
  private record Layout(List<Expr> partition, List<SortKey> order) {}

  void addAll(List<Node> outputs) {
    Set<Node> nodes = new LinkedHashSet<>();
    outputs.forEach(output -> collect(output, nodes));
    Map<Layout, Map<Node, WindowCall>> byLayout = new LinkedHashMap<>();
    for (Node node : nodes) {
      TableExpressions.Over over = node.detail(TableExpressions.Over.class);
      int firstKey = 1 + over.partitionCount();
      List<SortKey> order = new ArrayList<>();
      for (SortKeyContext key : over.order()) {
        Node written = node.arg(firstKey + order.size());
        order.add(Clauses.Order.of(reader, key, written).on(stage.bind(written)));
      }
      Layout layout = new Layout(stage.binder().all(node.args().subList(1, firstKey)), order);
      byLayout
          .computeIfAbsent(layout, unused -> new LinkedHashMap<>())
          .put(node, call(node.arg(0), over, order));
    }
    byLayout.forEach(
        (layout, calls) -> {
          int column = stage.plan().width();
          stage.setPlan(
              new Window(
                  stage.plan(), layout.partition, layout.order, List.copyOf(calls.values())));
          for (Map.Entry<Node, WindowCall> call : calls.entrySet()) {
            stage.hold(call.getKey(), new Slot(column++, call.getValue().type()));
          }
        });
  }

  private static void collect(Node node, Set<Node> found) {
    if (node.op() == Node.Op.WINDOW) {
      found.add(node);
    } else {
      node.args().forEach(arg -> collect(arg, found));
    }
  }

  private WindowCall call(Node call, TableExpressions.Over over, List<SortKey> order) {
    Frame frame = over.frame() == null ? Frame.USUAL : frame(over.frame(), order);
    FunctionEntry.OfWindow entry = Calls.entry(call, FunctionEntry.OfWindow.class);
    if (entry != null) {
      return WindowCall.of(
          stage.types(),
          entry.kind(),
          IntStream.range(0, call.args().size())
              .mapToObj(
                  i ->
                      i == (call.isCall("ntile") ? 0 : 1) && stage.binder().isUnknown(call.arg(i))
                          ? Literal.of(1)
                          : stage.bind(call.arg(i)))
              .map(arg -> arg.reads().isEmpty() ? stage.binder().settled(arg) : arg)
              .toList(),
          over.ignoresNulls(),
          frame);
    } else if (!Calls.isOfRows(call)) {
      throw invalid(
          "OVER goes only with an aggregate or a window function, not with " + call.text() + "()");
    }
    return WindowCall.of(stage.aggregate(call, () -> time(call, order)), frame);
  }

  private Expr time(Node call, List<SortKey> order) {
    if (order.isEmpty() || order.get(0).expr().type() != DataType.TIMESTAMP) {
      throw invalid(call.text() + "() goes by time, so its window must be ordered by a TIMESTAMP");
    }
    return order.get(0).expr();
  }

  private Frame frame(WindowContext window, List<SortKey> order) {
    Frame.Unit unit =
        Choices.pick("unit of a frame", reader.text(window.unit), Frame.Unit.values());
    List<EdgeContext> bounds = window.edge();
    int start = place(bounds.get(0));
    int end = bounds.size() == 1 ? 0 : place(bounds.get(1));
    if (start > end || start == 2 || end == -2) {
      throw invalid("A frame must not start after its end");
    }
    return new Frame(
        unit,
        bound(bounds.get(0), unit, order),
        bounds.size() == 1 ? Frame.Bound.CURRENT : bound(bounds.get(1), unit, order));
  }

  /** Returns 0 for the current row, 1 for an offset and 2 for UNBOUNDED; negative if PRECEDING. */
  private int place(EdgeContext bound) {
    String side = reader.text(bound.side);
    if (bound.amount.getType() == TableSqlParser.WORD
        && Choices.pick(
                "end of a frame", reader.text(bound.amount), List.of("UNBOUNDED", "CURRENT"))
            .equals("CURRENT")) {
      Choices.pick("word after CURRENT", side, List.of("ROW"));
      return 0;
    }
    int sign =
        Choices.pick("side of a frame", side, List.of("PRECEDING", "FOLLOWING")).equals("PRECEDING")
            ? -1
            : 1;
    return sign * (bound.amount.getType() == TableSqlParser.WORD ? 2 : 1);
  }

  private Frame.Bound bound(EdgeContext bound, Frame.Unit unit, List<SortKey> order) {
    int place = place(bound);
    if (Math.abs(place) != 1) {
      return place == 0 ? Frame.Bound.CURRENT : Frame.Bound.UNBOUNDED;
    }
    DataType key = order.size() == 1 ? order.get(0).expr().type() : DataType.BLOB;
    String amount = reader.text(bound.amount);
    boolean isInterval =
        bound.INTERVAL() != null || bound.amount.getType() == TableSqlParser.DURATION;
    boolean isDecimal = bound.amount.getType() == TableSqlParser.DECIMAL;
    if (unit != Frame.Unit.RANGE
        ? isInterval || isDecimal
        : !(key == DataType.TIMESTAMP || (key.isNumeric() && !isInterval))) {
      throw invalid(
          unit == Frame.Unit.RANGE
              ? "RANGE with an offset needs one sort key: a number, or for an interval a TIMESTAMP"
              : unit + " takes a whole number as its offset");
    } else if (isDecimal) {
      return new Frame.Bound(
          false,
          Vector.constant(
              DataType.DOUBLE, Double.doubleToLongBits(place * Double.parseDouble(amount))));
    }
    long size =
        isInterval
            ? stage
                .binder()
                .ticks(
                    Node.of(
                        Node.Op.INTERVAL,
                        bound.WORD().size() > 1
                            ? amount + " " + reader.text(bound.WORD(0))
                            : amount))
            : reader.args().count(bound.amount.getTokenIndex(), "offset of a frame", 0);
    if (size < 0) {
      throw invalid("The offset of a frame must not be negative");
    }
    return new Frame.Bound(false, Vector.constant(DataType.INT64, place * size));
  }
}
