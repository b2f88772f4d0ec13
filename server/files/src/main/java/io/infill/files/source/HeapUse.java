package io.infill.files.source;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;

/**
 * About how much heap the import of one file holds, for a caller that has a budget. Each part tells
 * its size before it grows, and counts at its largest. The survey reads the whole file first, so a
 * refusal comes while nothing is stored. For one thread.
 */
public final class HeapUse {
  private final Map<Object, Long> largest = new HashMap<>();
  private LongConsumer budget = bytes -> {};

  HeapUse() {}

  /** Tells a budget of each growth from now on, in bytes. It refuses by throwing. */
  public void countIn(LongConsumer budget) {
    this.budget = budget;
  }

  /** Says that a part, known by any key, needs so many bytes in all. */
  public void needs(Object part, long bytes) {
    long more = bytes - largest.getOrDefault(part, 0L);
    if (more > 0) {
      budget.accept(more);
      largest.put(part, bytes);
    }
  }
}
