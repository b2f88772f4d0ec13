package io.infill.fill.over;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.Accumulator;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.List;

/**
 * Tells the values of a growing frame apart, for an aggregate of distinct values or of their
 * counts.
 */
final class Frequencies {
  private final KeyTable seen;
  private final boolean counted;
  private final Vector counts = Vector.allocate(DataType.INT64, 0);

  Frequencies(DataType type, boolean counted) {
    seen = new KeyTable(List.of(type));
    this.counted = counted;
  }

  /** Hands some values on to a group: the new ones, or else each with its count so far. */
  void add(Vector values, int from, int to, Accumulator into, int group) {
    Vector[] keys = {values};
    for (int row = from; row < to; row++) {
      int known = seen.size();
      int id = values.isNull(row) ? -1 : seen.add(keys, row);
      if (id >= 0 && counted) {
        counts.grow(2 * Integer.highestOneBit(id + 1));
        counts.set(id, id == known ? 1 : counts.bits(id) + 1);
        into.add(
            group,
            new Vector[] {seen.keys()[0], counts, Vector.constant(DataType.INT64, id)},
            id,
            id + 1);
      } else if (id == known) {
        into.add(group, keys, row, row + 1);
      }
    }
  }

  long bytes() {
    return seen.bytes() + 2L * seen.size() * Chunk.CELL_BYTES;
  }
}
