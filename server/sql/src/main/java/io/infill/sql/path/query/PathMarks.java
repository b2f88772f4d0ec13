package io.infill.sql.path.query;

import io.infill.engine.Series;
import io.infill.fill.error.Refusals;
import io.infill.fill.mark.MarkLists;
import io.infill.fill.mark.MarkStatements;
import io.infill.fill.mark.MarkWrite;
import io.infill.fill.mark.Marking;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Planned;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.time.TimeRanges;
import io.infill.sql.catalog.Match;
import io.infill.sql.run.Execution;
import io.infill.sql.run.MarkVerb;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * MARK and UNMARK on paths.
 *
 * @param times the constants after OFF AT
 */
public record PathMarks(MarkVerb verb, List<Integer> paths, List<Integer> times, Where where)
    implements Statement.Change {
  /** SHOW BAD, or else SHOW MARKS. */
  public record Shown(boolean bad, List<Integer> paths, Where where, Page page)
      implements Statement.Planning {
    @Override
    public Planned plan(Execution run, Arguments args) {
      List<Series> series = Match.seriesOf(args.paths(paths), run.context());
      TimeBounds times =
          Where.ofTimeAlone(run, where.read(args), bad ? "SHOW BAD" : "SHOW MARKS").bounds();
      Planned all = bad ? MarkLists.bad(series, times) : MarkLists.record(series, times);
      return new Planned(page.cut(all.plan(), args), all.titles(), false, all.names());
    }
  }

  @Override
  public void apply(Execution statement, Arguments args) {
    verb.apply(
        statement,
        args,
        (run, write) -> {
          List<Series> series = Match.seriesOf(args.paths(paths), run.context());
          if (series.isEmpty()) {
            throw Refusals.noSuchSeries(String.join(", ", args.paths(paths)));
          }
          switch (verb.kind()) {
            case BAD -> setAside(run, write, series, Objects.requireNonNull(where.read(args)));
            case OFF -> {
              long[] from = times.stream().mapToLong(args::time).toArray();
              Arrays.stream(from).forEach(run.session()::checkTime);
              series.forEach(each -> Marking.off(write, each, from));
            }
            case UNMARK -> {
              TimeRanges ranges = TimeRanges.of(where.onTime(run, args, "UNMARK").timeRanges());
              series.forEach(each -> Marking.undo(write, each, ranges));
            }
          }
        });
  }

  /** Each device has its own condition, in which what it lacks is null. */
  private static void setAside(Execution run, MarkWrite write, List<Series> series, Node written) {
    if (written.has(node -> node.isCall("diff"))) {
      throw Refusals.unsupported("diff in the WHERE of MARK on paths");
    }
    written.forEach(node -> requireKnown(run, series, node));
    MarkStatements.setAside(
        write,
        series,
        (device, points) -> {
          Wildcards names = new Wildcards(run.context(), List.of(device), new Columns.OfSeries());
          Where.Bound own = Where.bind(run, names.condition(written, null));
          names.release();
          return new Plan.ScanSeries(points, own.test(), own.series(), null);
        });
  }

  private static void requireKnown(Execution run, List<Series> marked, Node node) {
    if (node.op() == Node.Op.NAME
        && marked.stream()
            .allMatch(
                each ->
                    Match.below(List.of(each.device()), node.text(), run.context()).isEmpty())) {
      throw node.blame(
          Refusals.noSuchSeries(node.text() + " of the marked devices, which WHERE names,"));
    }
  }
}
