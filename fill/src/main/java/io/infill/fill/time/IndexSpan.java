package io.infill.fill.time;

/** The indexes [first, last] of instants or windows; none if first is after last. */
public record IndexSpan(long first, long last) {
  public static final IndexSpan EMPTY = new IndexSpan(0, -1);

  public boolean isEmpty() {
    return first > last;
  }
}
