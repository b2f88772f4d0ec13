package io.infill.spark;

import io.infill.fill.Condition;
import java.util.ArrayList;
import java.util.List;

/** A filter on folder, path and time: for each series, the times of the rows that it keeps. */
interface RowFilter {
  Condition times(String folder, String path);

  /** Returns those times as ascending ranges. */
  default List<Range> ranges(String folder, String path) {
    long[] ends = times(folder, path).timeRanges();
    List<Range> ranges = new ArrayList<>();
    for (int i = 0; i < ends.length; i += 2) {
      ranges.add(new Range(ends[i], ends[i + 1]));
    }
    return ranges;
  }

  static RowFilter of(Condition times) {
    return (folder, path) -> times;
  }

  static RowFilter allOf(List<RowFilter> filters) {
    return (folder, path) ->
        Condition.allOf(filters.stream().map(each -> each.times(folder, path)).toList());
  }

  default RowFilter not() {
    return (folder, path) -> times(folder, path).not();
  }
}
