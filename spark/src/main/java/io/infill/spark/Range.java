package io.infill.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The ticks [from, to]; none if from is after to. */
record Range(long from, long to) implements Serializable {
  static final Range ALL = new Range(Long.MIN_VALUE, Long.MAX_VALUE);
  static final Range NONE = new Range(Long.MAX_VALUE, Long.MIN_VALUE);

  boolean isEmpty() {
    return from > to;
  }

  /** Returns about how many ticks a range that is not empty has. */
  double length() {
    long difference = to - from;
    return (difference < 0 ? 0x1p64 : 0) + (double) difference + 1;
  }

  Range and(Range other) {
    return new Range(Math.max(from, other.from), Math.min(to, other.to));
  }

  /** Returns the least range that holds both. */
  Range hull(Range other) {
    return new Range(Math.min(from, other.from), Math.max(to, other.to));
  }

  /** Returns the parts of some ranges that lie in this one. */
  List<Range> clip(List<Range> ranges) {
    List<Range> parts = new ArrayList<>();
    for (Range range : ranges) {
      Range part = and(range);
      if (!part.isEmpty()) {
        parts.add(part);
      }
    }
    return parts;
  }
}
