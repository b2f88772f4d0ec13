package io.infill.sql.path.query;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.plan.Instants;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.request.StandIn;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.TimesOf;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The instants of {@code time IN TIMES(path)}: that series' times in a range. */
record InstantsOfSeries(Ref series, TimeBounds range) {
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
    TimeBounds range = Where.ofTimeAlone(run, rest, "TIMES").bounds();
    Node name = Objects.requireNonNull(TimesOf.of(test)).series();
    boolean isWhole = name.text().regionMatches(true, 0, "root.", 0, "root.".length());
    Ref series =
        Ref.of(
            (isWhole ? new Wildcards(run.context(), List.of(), new Columns.OfSeries()) : names)
                .one(name, "TIMES"));
    return new InstantsOfSeries(series, range);
  }

  /** Returns those of a part. A whole path serves every device. */
  Instants of(Object part) {
    List<Series> own = series.series(part);
    return own.isEmpty()
        ? new Instants.AtTimesOf(new StandIn("", DataType.BOOLEAN), TimeBounds.between(0, -1))
        : new Instants.AtTimesOf(own.get(0), range);
  }
}
