package io.infill.http.console.data;

/** The ticks in [from, to). */
public record TickRange(long from, long to) {
  /** Returns how many there are. */
  public long length() {
    return to - from;
  }

  /** Returns the end of this span, of at most a length. */
  public TickRange last(long length) {
    return new TickRange(to - Math.min(length, length()), to);
  }

  /** Returns this span, started earlier if it is shorter than a length. */
  public TickRange atLeast(long length) {
    return new TickRange(to - Math.max(length, length()), to);
  }

  /** Returns the width at which at most some parts cover this span. */
  long part(int parts) {
    return (length() - 1) / parts + 1;
  }
}
