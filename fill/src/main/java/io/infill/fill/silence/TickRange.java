package io.infill.fill.silence;

import io.infill.fill.Condition;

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

  /** Returns this span with another end. */
  public TickRange before(long time) {
    return new TickRange(from, time);
  }

  /** Returns this span with another start. */
  public TickRange startingAt(long time) {
    return new TickRange(time, to);
  }

  /** Returns the condition that a time lies in this span. */
  public Condition condition() {
    return to > from ? Condition.timeBetween(from, to - 1) : Condition.always().not();
  }

  /** Returns the width at which at most some parts cover this span. */
  public long part(int parts) {
    return (length() - 1) / parts + 1;
  }
}
