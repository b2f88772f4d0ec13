package io.infill.fill.plan;

import io.infill.engine.Series;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One device, or one set of tags, of an {@link Plan.EachPart}.
 *
 * @param names the values of the columns that tell parts apart
 * @param series its own, in the places of the pattern's
 */
public record Part(List<@Nullable String> names, Pattern pattern, List<Series> series) {
  /**
   * The plan of one part, which serves all that have series of the same types in the same places.
   * So a fleet is planned once.
   *
   * @param plan gives the time and then the columns that such a part has
   * @param columns for each column of the result, its place in the plan, or -1
   */
  public record Pattern(Plan plan, List<Series> series, List<Integer> columns) {}

  /** Returns what turns the series of the pattern into this part's. */
  public UnaryOperator<Series> ownSeries() {
    if (series.size() == 1) {
      return unused -> series.get(0);
    }
    Map<Series, Series> own = new HashMap<>();
    for (int i = 0; i < series.size(); i++) {
      own.put(pattern.series.get(i), series.get(i));
    }
    return each -> Objects.requireNonNull(own.get(each));
  }
}
