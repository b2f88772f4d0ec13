package io.infill.query.aggregate;

import io.infill.engine.DataType;
import io.infill.query.vector.Vector;
import java.util.function.LongPredicate;

/**
 * Counts the runs of true values whose length passes a test. The state is that count and the open
 * run.
 */
final class Runs extends Accumulator {
  private final LongPredicate keeps;
  private final boolean skipsNulls;

  Runs(LongPredicate keeps, boolean skipsNulls) {
    super(DataType.INT64, DataType.INT64);
    this.keeps = keeps;
    this.skipsNulls = skipsNulls;
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    for (int row = from; row < to; row++) {
      if (args[0].isTrue(row)) {
        state[1].set(group, count(state[1], group) + 1);
      } else if (!args[1].isNull(row) && !(skipsNulls && args[0].isNull(row))) {
        state[0].set(group, total(group));
        state[1].set(group, 0);
      }
    }
  }

  private long total(int group) {
    long open = count(state[1], group);
    return count(state[0], group) + (open > 0 && keeps.test(open) ? 1 : 0);
  }

  @Override
  public void write(int group, Vector out, int row) {
    out.set(row, total(group));
  }

  @Override
  public boolean merges() {
    return false;
  }
}
