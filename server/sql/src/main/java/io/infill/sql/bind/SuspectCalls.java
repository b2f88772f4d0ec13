package io.infill.sql.bind;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.request.Suspicion;
import io.infill.fill.scan.SuspectExpr;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.List;
import java.util.OptionalDouble;

/** Reads the calls of stuck and spike, for both dialects. */
public final class SuspectCalls {
  private SuspectCalls() {}

  public static boolean isOne(Node node) {
    return node.isCall("stuck") || node.isCall("spike");
  }

  /** Returns the column that a call tests, and refuses anything else in its place. */
  public static Node subject(Node call) {
    Refusals.requireArguments(call.text(), call.args().size(), call.isCall("stuck") ? 2 : 1, 2);
    if (call.arg(0).op() != Node.Op.COLUMN) {
      throw refusal(call);
    }
    return call.arg(0);
  }

  /** Returns the refusal of a call on what is no stored series. */
  public static InfillException refusal(Node call) {
    return call.blame(
        Refusals.invalid(
            call.text()
                + "() takes a series, or a field of the one table in FROM; test it in a subquery, before joining or computing"));
  }

  /** Returns the test that a call makes of values of a type. */
  public static Suspicion read(Execution run, Node call, DataType type) {
    if (call.isCall("stuck")) {
      return new Suspicion.Stuck(SeriesCalls.ticks(run, call.arg(1), "length of a run"));
    }
    return Suspicion.Spike.of(
        type,
        call.args().size() == 1
            ? OptionalDouble.empty()
            : OptionalDouble.of(SeriesCalls.number(run, call.arg(1), "size of a spike")));
  }

  /**
   * Binds a call on paths, in rows that start with the time. It has no series if a device lacks it.
   */
  public static Expr onPaths(Execution run, Node call, List<Series> series, Expr value) {
    return series.isEmpty()
        ? Literal.nullOf(DataType.BOOLEAN)
        : SuspectExpr.of(
            read(run, call, series.get(0).type()),
            series.get(0),
            value,
            new Slot(0, DataType.TIMESTAMP));
  }
}
