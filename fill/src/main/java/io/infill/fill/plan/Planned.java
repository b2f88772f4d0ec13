package io.infill.fill.plan;

import io.infill.engine.DataType;
import io.infill.fill.Column;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A query that is ready to run.
 *
 * @param hasTime whether the plan's first column is the time, which has no title
 * @param names how many of the first titled columns tell the series of the rows apart
 */
public record Planned(Plan plan, List<String> titles, boolean hasTime, int names) {
  public Planned(Plan plan, List<String> titles, boolean hasTime) {
    this(plan, titles, hasTime, 0);
  }

  /** Returns the headings of the result. */
  public List<Column> columns() {
    List<DataType> types = plan.types();
    int first = hasTime ? 1 : 0;
    return IntStream.range(0, titles.size())
        .mapToObj(i -> new Column(titles.get(i), types.get(first + i)))
        .toList();
  }
}
