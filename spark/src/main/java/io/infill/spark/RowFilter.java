package io.infill.spark;

import io.infill.fill.Condition;
import io.infill.spark.RowLayout.Unit;
import java.util.ArrayList;
import java.util.List;

/** A filter on folder, keys and time: for each unit, the times of the rows that it keeps. */
interface RowFilter {
  Condition times(String folder, Unit unit);

  /** Returns those times as ascending ranges. */
  default List<Range> ranges(String folder, Unit unit) {
    long[] ends = times(folder, unit).timeRanges();
    List<Range> ranges = new ArrayList<>(ends.length / 2);
    for (int i = 0; i < ends.length; i += 2) {
      ranges.add(new Range(ends[i], ends[i + 1]));
    }
    return ranges;
  }

  /** Returns whether it is known to be the same for every unit. */
  default boolean isFixed() {
    return false;
  }

  /** A filter on time alone. */
  record Fixed(Condition kept) implements RowFilter {
    @Override
    public Condition times(String folder, Unit unit) {
      return kept;
    }

    @Override
    public boolean isFixed() {
      return true;
    }
  }

  static RowFilter allOf(List<RowFilter> given) {
    List<RowFilter> filters = List.copyOf(given);
    if (filters.stream().allMatch(RowFilter::isFixed)) {
      return new Fixed(Condition.allOf(filters.stream().map(one -> ((Fixed) one).kept).toList()));
    }
    return filters.size() == 1
        ? filters.get(0)
        : (folder, unit) ->
            Condition.allOf(filters.stream().map(each -> each.times(folder, unit)).toList());
  }

  static RowFilter anyOf(List<RowFilter> filters) {
    return allOf(filters.stream().map(RowFilter::not).toList()).not();
  }

  /** Keeps the rows that this one does not. */
  default RowFilter not() {
    return this instanceof Fixed fixed
        ? new Fixed(fixed.kept.not())
        : (folder, unit) -> times(folder, unit).not();
  }
}
