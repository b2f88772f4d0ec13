package io.infill.sql.path;

import io.infill.fill.Rows;
import io.infill.sql.run.Execution;
import io.infill.sql.run.Page;
import io.infill.sql.run.Statement;
import io.infill.sql.syntax.Arguments;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** SELECT LAST. */
record SelectLast(List<Item> items, List<Integer> from, Where where, List<SortKey> order, Page page)
    implements Statement.Read {
  /** An order by time, or else by the name of the series. */
  record SortKey(boolean byTime, boolean descending) {}

  @Override
  public Rows read(Execution run, Arguments args) {
    LastPoints last =
        new LastPoints(
            items.stream().map(item -> item.bind(args)).toList(),
            args.paths(from),
            WhereBinder.onTime(where, args, "SELECT LAST"),
            run);
    List<LastPoints.Point> points = new ArrayList<>(last.points());
    // The sort is stable, so the first key goes last.
    for (int i = order.size() - 1; i >= 0; i--) {
      Comparator<LastPoints.Point> ascending =
          order.get(i).byTime
              ? Comparator.comparingLong(LastPoints.Point::time)
              : Comparator.comparing(LastPoints.Point::title);
      points.sort(order.get(i).descending ? ascending.reversed() : ascending);
    }
    return last.rows(page.cut(points, args));
  }
}
