package io.infill.sql.run;

import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.OperatorRows;
import io.infill.fill.run.Context;
import io.infill.fill.series.QueryRows;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A query that is ready to run.
 *
 * @param hasTime whether the plan's first column is the time, which has no title
 * @param direct a typed query that gives the very same rows, if there is one
 */
public record Planned(
    Supplier<Operator> plan, List<String> titles, boolean hasTime, @Nullable Query direct) {
  public Planned(Operator plan, List<String> titles, boolean hasTime) {
    this(() -> plan, titles, hasTime, null);
  }

  public Rows rows(Context context) {
    return direct != null
        ? QueryRows.start(context, direct)
        : new OperatorRows(context, plan.get(), titles, hasTime);
  }
}
