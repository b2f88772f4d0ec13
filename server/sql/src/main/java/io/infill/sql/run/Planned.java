package io.infill.sql.run;

import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.plan.QueryRows;
import io.infill.query.plan.Plan;
import io.infill.query.plan.PlanRows;
import io.infill.query.run.Context;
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
    Supplier<Plan> plan, List<String> titles, boolean hasTime, @Nullable Query direct) {
  public Planned(Plan plan, List<String> titles, boolean hasTime) {
    this(() -> plan, titles, hasTime, null);
  }

  public Rows rows(Context context) {
    return direct != null
        ? QueryRows.start(context, direct)
        : new PlanRows(context, plan.get(), titles, hasTime);
  }
}
