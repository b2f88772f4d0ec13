package io.infill.fill.time;

import static java.lang.Long.MAX_VALUE;
import static java.lang.Long.MIN_VALUE;

import io.infill.fill.Condition.Comparison;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A set of times, as ascending ranges that do not touch. */
public record TimeRanges(List<Range> list) {
  /**
   * The ticks [from, to], and the edges as they were written: {@code time < 5} has the ticks up to
   * 4, but ends at 5, which matters to an integral and to a grid counted from the end.
   */
  public record Range(long from, long to, long start, long end) {}

  public static final TimeRanges ALL = between(MIN_VALUE, MAX_VALUE);

  public static TimeRanges between(long from, long to) {
    return new TimeRanges(from > to ? List.of() : List.of(new Range(from, to, from, to)));
  }

  /** Reads ascending ranges that do not touch, given as from, to, from, to. */
  public static TimeRanges of(long[] bounds) {
    List<Range> ranges = new ArrayList<>(bounds.length / 2);
    for (int i = 0; i < bounds.length; i += 2) {
      ranges.add(new Range(bounds[i], bounds[i + 1], bounds[i], bounds[i + 1]));
    }
    return new TimeRanges(ranges);
  }

  public static TimeRanges of(Comparison comparison, long time) {
    return switch (comparison) {
      case EQUAL -> between(time, time);
      case LESS_OR_EQUAL -> between(MIN_VALUE, time);
      case GREATER_OR_EQUAL -> between(time, MAX_VALUE);
      case NOT_EQUAL -> between(time, time).complement();
      case GREATER -> between(MIN_VALUE, time).complement();
      case LESS -> between(time, MAX_VALUE).complement();
    };
  }

  public static TimeRanges union(List<TimeRanges> sets) {
    List<Range> all = new ArrayList<>();
    sets.forEach(set -> all.addAll(set.list));
    all.sort(Comparator.comparingLong(Range::from).thenComparingLong(Range::start));
    List<Range> merged = new ArrayList<>();
    for (Range range : all) {
      int last = merged.size() - 1;
      Range open = last < 0 ? null : merged.get(last);
      if (open == null || (open.to < range.from && open.to + 1 < range.from)) {
        merged.add(range);
      } else {
        long to = Math.max(open.to, range.to);
        merged.set(last, new Range(open.from, to, open.start, Math.max(open.end, range.end)));
      }
    }
    return new TimeRanges(merged);
  }

  public static TimeRanges intersection(List<TimeRanges> sets) {
    List<TimeRanges> outsides = new ArrayList<>();
    sets.forEach(set -> outsides.add(set.complement()));
    return union(outsides).complement();
  }

  public TimeRanges complement() {
    List<Range> gaps = new ArrayList<>();
    long from = MIN_VALUE;
    long start = MIN_VALUE;
    for (Range range : list) {
      if (range.from > from) {
        gaps.add(new Range(from, range.from - 1, start, range.start));
      }
      if (range.to == MAX_VALUE) {
        return new TimeRanges(gaps);
      }
      from = range.to + 1;
      start = range.end;
    }
    gaps.add(new Range(from, MAX_VALUE, start, MAX_VALUE));
    return new TimeRanges(gaps);
  }

  public int size() {
    return list.size();
  }

  public Range get(int index) {
    return list.get(index);
  }

  public boolean isAll() {
    return size() == 1 && get(0).from == MIN_VALUE && get(0).to == MAX_VALUE;
  }

  /** Returns whether it has a first time and a last. */
  public boolean isClosed() {
    return size() > 0 && get(0).from > MIN_VALUE && get(size() - 1).to < MAX_VALUE;
  }

  /** Returns the index of the first range that ends at or after a time, or the size. */
  public int firstReaching(long time) {
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (get(middle).to < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the index of the last range that starts at or before a time, or -1. */
  public int lastStartingBy(long time) {
    int index = firstReaching(time);
    return index < size() && get(index).from <= time ? index : index - 1;
  }

  public boolean contains(long time) {
    int index = firstReaching(time);
    return index < size() && get(index).from <= time;
  }

  public long[] bounds() {
    long[] bounds = new long[size() * 2];
    for (int i = 0; i < size(); i++) {
      bounds[2 * i] = get(i).from;
      bounds[2 * i + 1] = get(i).to;
    }
    return bounds;
  }
}
