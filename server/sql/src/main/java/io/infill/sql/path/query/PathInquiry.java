package io.infill.sql.path.query;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.Series;
import io.infill.fill.plan.Inquiries;
import io.infill.fill.plan.Planned;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.silence.Inquiry;
import io.infill.sql.catalog.Match;
import io.infill.sql.run.Execution;
import io.infill.sql.run.InquiryKind;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.List;
import java.util.OptionalLong;

/** SHOW GAPS, SHOW SILENT and SHOW STEPS on paths. */
public record PathInquiry(
    InquiryKind kind, List<Integer> paths, int longerThan, int at, Where where, Page page)
    implements Statement.Planning {
  private static final int SERIES_BYTES = 160;

  @Override
  public Planned plan(Execution run, Arguments args) {
    Inquiry inquiry =
        kind.with(
            longerThan == ABSENT
                ? OptionalLong.empty()
                : OptionalLong.of(
                    args.literals().distance(args.constant(longerThan), "gap length")),
            at == ABSENT ? OptionalLong.empty() : OptionalLong.of(args.time(at)),
            where.written() != null);
    List<Series> series = Match.seriesOf(args.paths(paths), run.context());
    run.context().memory("its series").hold((long) series.size() * SERIES_BYTES);
    TimeBounds times = Where.ofTimeAlone(run, where.read(args), kind.toString()).bounds();
    Planned all = Inquiries.onPaths(series, times, inquiry);
    return new Planned(page.cut(all.plan(), args), all.titles(), false, all.names());
  }
}
