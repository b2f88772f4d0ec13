package io.infill.sql.path;

import static io.infill.query.run.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.query.text.ValueText;
import io.infill.sql.catalog.Match;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** SELECT LAST. Each item is a name, by its token. */
record SelectLast(List<Item> items, List<Integer> from, Where where, List<SortKey> order, Page page)
    implements Statement.Read {
  /** A name and its alias. */
  record Item(int name, int alias) {}

  /** An order by time, or else by the name of the series. */
  record SortKey(boolean byTime, boolean descending) {}

  @Override
  public Rows read(Execution run, Arguments args) {
    List<Select> series = new ArrayList<>();
    for (Item item : items) {
      List<Match> matches = Match.below(args.paths(from), args.path(item.name), run.snapshot());
      if (item.alias != ABSENT && matches.size() > 1) {
        throw invalid(
            "The alias %s can name only one column, but %s matches %s"
                .formatted(
                    ValueText.shown(args.name(item.alias)), args.path(item.name), matches.size()));
      }
      matches.forEach(
          match ->
              series.add(
                  Select.of(match.series())
                      .as(item.alias == ABSENT ? match.path() : args.name(item.alias))));
    }
    List<LastPoints.Point> points =
        new ArrayList<>(
            LastPoints.of(run, series, items.size() > 1, where.onTime(run, args, "SELECT LAST")));
    // The sort is stable, so the first key goes last.
    for (int i = order.size() - 1; i >= 0; i--) {
      Comparator<LastPoints.Point> ascending =
          order.get(i).byTime
              ? Comparator.comparingLong(LastPoints.Point::time)
              : Comparator.comparing(LastPoints.Point::title);
      points.sort(order.get(i).descending ? ascending.reversed() : ascending);
    }
    return LastPoints.rows(page.cut(points, args));
  }
}
