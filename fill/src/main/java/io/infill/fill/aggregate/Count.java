package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.vector.Vector;

/** Counts the rows, the values of an argument, or those that are true. */
public final class Count extends Accumulator {
  private final boolean onlyTrue;

  public Count(boolean onlyTrue) {
    super(DataType.INT64);
    this.onlyTrue = onlyTrue;
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    int found = to - from;
    if (args.length > 0 && (onlyTrue || !args[0].isAllStored())) {
      for (int row = from; row < to; row++) {
        found -= (onlyTrue ? args[0].isTrue(row) : !args[0].isNull(row)) ? 0 : 1;
      }
    }
    state[0].set(group, count(state[0], group) + found);
  }

  @Override
  public void addState(int group, Vector[] other, int row) {
    state[0].set(group, count(state[0], group) + count(other[0], row));
  }

  @Override
  public void write(int group, Vector out, int row) {
    out.set(row, count(state[0], group));
  }
}
