package io.infill.fill.plan;

import io.infill.fill.Aggregate;
import io.infill.fill.expr.Expr;
import io.infill.fill.request.Selection;
import java.util.List;

/**
 * An aggregate of what happens between the consecutive values of each series in a group.
 *
 * @param series what tells apart the series of one group
 * @param select the aggregate, on a stand-in for the values
 * @param poolsByMean whether that of several series is the mean of theirs, and not the sum
 */
public record CurveCall(
    Timeline timeline, List<Expr> series, Expr value, Selection select, boolean poolsByMean) {
  /** Returns whether it has a result where there is no point, and so for a dead device too. */
  public boolean isCoverage() {
    return select.is(Aggregate.COVERAGE);
  }
}
