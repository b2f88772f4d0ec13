package io.infill.sql.path;

import static io.infill.fill.run.Refusals.invalid;

import io.infill.engine.Series;
import io.infill.fill.Query;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.TimesOf;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The instants of {@code time IN TIMES(path)}: that series' times in [from, to]. */
record InstantsOfSeries(Ref series, long from, long to) {
  /**
   * Returns null unless the condition is that test, beside nothing but tests of the time.
   *
   * @param isFilled whether the query has a fill, which then has no instants to fall back on
   */
  static @Nullable InstantsOfSeries of(
      Execution run, @Nullable Node condition, Wildcards names, boolean isFilled) {
    List<Node> parts = condition == null ? List.of() : condition.conjuncts();
    Node test = parts.stream().filter(part -> TimesOf.of(part) != null).findFirst().orElse(null);
    if (test == null) {
      return null;
    }
    List<Node> others = parts.stream().filter(part -> !part.equals(test)).toList();
    Node rest = others.isEmpty() ? null : Node.of(Node.Op.AND, "AND", null, others);
    if (!isFilled && rest != null && rest.has(Node.Op.NAME)) {
      return null;
    }
    long[] range = Where.times(Where.ofTimeAlone(run, rest, "TIMES"), "TIMES").timeRanges();
    if (range.length > 2) {
      throw invalid("TIMES takes one range of time beside it, as in time >= A AND time < B");
    }
    Node name = Objects.requireNonNull(TimesOf.of(test)).series();
    boolean isWhole = name.text().regionMatches(true, 0, "root.", 0, "root.".length());
    Ref series =
        Ref.of(
            (isWhole ? new Wildcards(run.context(), List.of(), new Columns.OfSeries()) : names)
                .one(name, "TIMES"));
    return range.length == 0
        ? new InstantsOfSeries(series, 0, -1)
        : new InstantsOfSeries(series, range[0], range[1]);
  }

  /** Gives a query of a part these instants. A whole path serves every device. */
  Query shape(Query query, Object part) {
    List<Series> own = series.series(part);
    return own.isEmpty() ? query.at() : query.atTimesOf(own.get(0), from, to);
  }
}
