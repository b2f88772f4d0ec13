package io.infill.sql.table.query;

import io.infill.engine.InfillException;
import io.infill.fill.Fill;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import io.infill.fill.plan.CurveCall;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.plan.Timeline;
import io.infill.fill.request.Fronts;
import io.infill.fill.table.Table;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How the rows of a SELECT form series: a row belongs to a group, and lies at a time or in a bin.
 *
 * @param time the time or its bin; null if a group has one row
 * @param unbounded plans the rows of FROM once more, without the bounds that WHERE puts on the time
 *     in a column
 */
record RowSeries(List<Node> groups, @Nullable Node time, IntFunction<Unbounded> unbounded) {
  /** Rows at any time, and the bounds that WHERE has for them. */
  record Unbounded(Stage rows, TimeBounds bounds, boolean isTable) {}

  /** Returns the column of FROM from which the time comes, or -1. */
  int timeColumn() {
    return time == null ? -1 : Field.columnOf(BinCalls.input(time).orElse(time));
  }

  boolean hasBins() {
    return time != null && BinCalls.input(time).isPresent();
  }

  /** Returns the timeline of some rows, on which all else has been bound. */
  Timeline timeline(Unbounded from) {
    List<Expr> keys = from.rows.binder().all(groups);
    Bins bins = time != null && hasBins() ? BinCalls.of(from.rows.binder(), time) : null;
    return new Timeline(from.rows.plan(), from.bounds, keys, bins, from.isTable);
  }

  /**
   * Binds an aggregate of what happens between points. Each series that its value reads has its own
   * curve.
   */
  CurveCall curve(Execution run, Clauses query, Node call, Fill fill) {
    Refusals.requireArguments(call.text(), call.args().size(), 1, 3);
    boolean ofRows = call.isCall("coverage") && call.arg(0).op() == Node.Op.STAR;
    Node value = ofRows ? query.from().time().node() : call.arg(0);
    Origin origin =
        Origin.of(List.of(value), hasBins() ? each -> each == timeColumn() : query::tests);
    int column = hasBins() ? timeColumn() : timeOf(query, origin, call.text() + "()");
    Table table = query.from().stored();
    Predicate<Node> varies =
        node -> Field.columnOf(node) == column || (table != null && query.from().isField(node));
    if ((time != null && !hasBins()) || groups.stream().anyMatch(key -> key.has(varies))) {
      throw new InfillException(
          InfillException.Kind.UNSUPPORTED,
          call.text()
              + "() groups only by tags and bins of time, or in a subquery by other keys of a series");
    }
    Unbounded from = unbounded.apply(column);
    Expr bound = from.rows.bind(value);
    List<Expr> series = from.rows.binder().all(origin.keyNodes());
    return new CurveCall(
        timeline(from),
        series,
        bound,
        SeriesCalls.ofValues(run, call, Titles.of(value, 0), bound.type())
            .tunedBy(Fronts.inner(fill)),
        Calls.poolsByMean(call));
  }

  /** Returns the column of the time by which something goes. */
  static int timeOf(Clauses query, Origin origin, String what) {
    return origin.time() >= 0
        ? origin.time()
        : query
            .from()
            .findTime()
            .map(Field::column)
            .orElseThrow(
                () ->
                    Refusals.invalid(what + " needs rows with a time; select one in the subquery"));
  }
}
