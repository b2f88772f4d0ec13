package io.infill.sql.path;

import io.infill.engine.Snapshot;
import io.infill.fill.Condition;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.List;

/** SHOW GAPS. */
record ShowGaps(List<Integer> paths, int longerThan, Where where, Page page)
    implements Statement.Read {
  @Override
  public Rows read(Execution run, Arguments args) {
    long length = args.literals().distance(args.constant(longerThan), "gap length");
    Condition times = WhereBinder.onTime(where, args, "SHOW GAPS");
    try (Snapshot snapshot = run.database().snapshot()) {
      Query gaps = Query.gaps(Match.seriesOf(args.paths(paths), snapshot), length);
      return run.query(page.cut(gaps.where(times), args), snapshot);
    }
  }
}
