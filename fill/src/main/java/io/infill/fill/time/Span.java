package io.infill.fill.time;

/** The indexes [first, last] of instants or windows; none if first is after last. */
public record Span(long first, long last) {
  public static final Span EMPTY = new Span(0, -1);

  public boolean isEmpty() {
    return first > last;
  }
}
