package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.vector.Vector;

/**
 * The most frequent value, and the first seen on a tie. Its arguments, and its state, are a value,
 * its count and the number of its first row.
 */
public final class Mode extends Accumulator {
  private final boolean counts;

  public Mode(DataType type) {
    this(type, true);
  }

  Mode(DataType type, boolean counts) {
    super(type, DataType.INT64, DataType.INT64);
    this.counts = counts;
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    for (int row = from; row < to; row++) {
      if (!args[0].isNull(row) && (state[0].isNull(group) || beats(args, row, group))) {
        for (int i = 0; i < state.length; i++) {
          keep(i, group, args[i], row);
        }
      }
    }
  }

  private boolean beats(Vector[] args, int row, int group) {
    int order = counts ? Long.compare(args[1].bits(row), state[1].bits(group)) : 0;
    return order > 0 || (order == 0 && args[2].bits(row) < state[2].bits(group));
  }
}
