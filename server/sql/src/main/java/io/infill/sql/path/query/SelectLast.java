package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.Series;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.ScanLatest;
import io.infill.fill.plan.Planned;
import io.infill.fill.run.Memory;
import io.infill.fill.scan.LatestPoints;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Ordering;
import io.infill.sql.catalog.Match;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SELECT LAST. Each item is a name, by its token. */
public record SelectLast(
    List<Item> items, List<Integer> from, Where where, List<SortKey> order, Page page)
    implements Statement.Planning {
  private static final int BYTES_TO_TELL_APART = 160;

  /** A name and its alias. */
  public record Item(int name, int alias) {}

  /** An order by time, or else by the name of the series. */
  public record SortKey(boolean byTime, boolean descending) {}

  @Override
  public Planned plan(Execution run, Arguments args) {
    Memory memory = run.context().memory("the series that it names");
    List<Series> series = new ArrayList<>();
    List<@Nullable String> titles = new ArrayList<>();
    for (Item item : items) {
      List<Match> matches = Match.below(args.paths(from), args.path(item.name), run.context());
      if (item.alias != ABSENT && matches.size() > 1) {
        throw invalid(
            "The alias %s can name only one column, but %s matches %s"
                .formatted(
                    ValueText.shown(args.name(item.alias)), args.path(item.name), matches.size()));
      }
      memory.add((long) matches.size() * (items.size() > 1 ? BYTES_TO_TELL_APART : Long.BYTES));
      for (Match match : matches) {
        series.add(match.series());
        titles.add(
            item.alias != ABSENT
                ? args.name(item.alias)
                : match.alias() == null ? null : match.path());
      }
    }
    Plan points =
        new ScanLatest(
            series,
            titles,
            items.size() > 1,
            Where.ofTimeAlone(run, where.read(args), "SELECT LAST").bounds());
    List<Ordering.Key> keys =
        order.stream()
            .map(key -> new Ordering.Key(key.byTime ? 0 : 1, key.descending, false))
            .toList();
    return new Planned(page.cut(PathPlanner.sorted(points, keys), args), LatestPoints.TITLES, true);
  }
}
