package io.infill.sql.run;

import io.infill.fill.Query;
import io.infill.fill.plan.Plan;
import io.infill.sql.syntax.Arguments;
import java.util.List;
import java.util.stream.Stream;

/** A written LIMIT and OFFSET; either may be {@link Arguments#ABSENT}. */
public record Page(int limitToken, int offsetToken) {
  public long limit(Arguments args) {
    return args.count(limitToken, "limit", Long.MAX_VALUE);
  }

  public long offset(Arguments args) {
    return args.count(offsetToken, "offset", 0);
  }

  /** Returns the items on the page. */
  public <T> List<T> cut(List<T> items, Arguments args) {
    if (isEverything()) {
      return items;
    }
    int from = (int) Math.min(offset(args), items.size());
    return items.subList(from, from + (int) Math.min(limit(args), items.size() - from));
  }

  /** Returns the items on the page, to be gone through once. */
  @SuppressWarnings("StreamToIterable") // To collect them would hold them all.
  public <T> Iterable<T> cut(Stream<T> items, Arguments args) {
    return items.skip(offset(args)).limit(limit(args))::iterator;
  }

  /** Returns the rows on the page. */
  public Plan cut(Plan rows, Arguments args) {
    return rows.page(offset(args), limit(args));
  }

  /** Returns a query for the rows on the page. */
  public Query cut(Query query, Arguments args) {
    return isEverything() ? query : query.offset(offset(args)).limit(limit(args));
  }

  private boolean isEverything() {
    return limitToken == Arguments.ABSENT && offsetToken == Arguments.ABSENT;
  }
}
