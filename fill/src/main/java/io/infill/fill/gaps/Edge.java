package io.infill.fill.gaps;

import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the keys of the last row of one chunk, to tell whether its group goes on in the next.
 */
final class Edge {
  private Vector @Nullable [] last;
  private int lastRow;

  /** Takes the keys of the next chunk, and returns whether it starts in the same group. */
  boolean continuesIn(Vector[] keys, int size) {
    boolean continues = last != null && KeyTable.same(keys, 0, last, lastRow);
    last = keys;
    lastRow = size - 1;
    return continues;
  }
}
