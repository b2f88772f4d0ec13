package io.infill.sql.path.query;

import io.infill.engine.Series;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.request.Fronts;
import io.infill.fill.rule.Lowering;
import io.infill.sql.catalog.Match;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.List;

/** SHOW GAPS. */
public record ShowGaps(List<Integer> paths, int longerThan, Where where, Page page)
    implements Statement.Read {
  private static final int SERIES_BYTES = 160;

  @Override
  public Rows read(Execution run, Arguments args) {
    long length = args.literals().distance(args.constant(longerThan), "gap length");
    List<Series> series = Match.seriesOf(args.paths(paths), run.context());
    run.context().memory("its series").hold((long) series.size() * SERIES_BYTES);
    Query gaps = Query.gaps(series, length);
    return Lowering.start(
        run.context(),
        Fronts.inner(page.cut(gaps.where(where.onTime(run, args, "SHOW GAPS")), args)));
  }
}
