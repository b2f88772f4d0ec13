package io.infill.query.aggregate;

import io.infill.engine.DataType;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.KeyTable;
import io.infill.query.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells the values of each group apart. It gives the most frequent one, the first seen on a tie, or
 * else hands each to another accumulator once.
 */
final class Frequencies extends Accumulator {
  private final KeyTable seen;
  private final @Nullable Accumulator once;
  private final Vector counts = Vector.allocate(DataType.INT64, 0);
  private final Vector groupKey = Vector.constant(DataType.INT64);

  /** For the mode, the state is the value, its count and its number among those seen. */
  Frequencies(DataType type, @Nullable Accumulator once) {
    super(type, DataType.INT64, DataType.INT64);
    this.once = once;
    seen = new KeyTable(List.of(DataType.INT64, type));
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    groupKey.set(0, group);
    Vector[] keys = {groupKey, args[0]};
    for (int row = from; row < to; row++) {
      if (args[0].isNull(row)) {
        continue;
      }
      int known = seen.size();
      int id = seen.add(keys, row);
      if (once == null) {
        countOne(group, id, args[0], row);
      } else if (id == known) {
        once.reserve(group + 1);
        once.add(group, args, row, row + 1);
      }
    }
  }

  private void countOne(int group, int id, Vector values, int row) {
    counts.grow(2 * Integer.highestOneBit(id + 1));
    long count = count(counts, id) + 1;
    counts.set(id, count);
    long most = count(state[1], group);
    if (count > most || (count == most && id < state[2].bits(group))) {
      keep(0, group, values, row);
      state[1].set(group, count);
      state[2].set(group, id);
    }
  }

  @Override
  public void write(int group, Vector out, int row) {
    if (once == null) {
      super.write(group, out, row);
    } else {
      once.reserve(group + 1);
      once.write(group, out, row);
    }
  }

  @Override
  public boolean merges() {
    return false;
  }

  @Override
  public long bytes() {
    return super.bytes()
        + seen.bytes()
        + (once == null ? 2L * seen.size() * Chunk.CELL_BYTES : once.bytes());
  }
}
