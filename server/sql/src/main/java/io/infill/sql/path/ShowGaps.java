package io.infill.sql.path;

import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.sql.catalog.Match;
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
    Query gaps = Query.gaps(Match.seriesOf(args.paths(paths), run.snapshot()), length);
    return run.context().query(page.cut(gaps.where(where.onTime(run, args, "SHOW GAPS")), args));
  }
}
