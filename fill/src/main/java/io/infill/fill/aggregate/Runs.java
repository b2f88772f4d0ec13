package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.vector.Vector;
import java.util.function.LongPredicate;

/**
 * Counts the runs of true values whose length passes a test. Its arguments are the value and the
 * time. The state is the count of the runs between the first break and the last, the length of the
 * run after the last break, and that of the run before the first, which is null while there is
 * none.
 */
public final class Runs extends Accumulator {
  private static final int INNER = 0;
  private static final int TAIL = 1;
  private static final int HEAD = 2;

  private final LongPredicate keeps;
  private final boolean skipsNulls;

  public Runs(LongPredicate keeps, boolean skipsNulls) {
    super(DataType.INT64, DataType.INT64, DataType.INT64);
    this.keeps = keeps;
    this.skipsNulls = skipsNulls;
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    for (int row = from; row < to; row++) {
      if (args[0].isTrue(row)) {
        extend(group, 1);
      } else if (!args[1].isNull(row) && !(skipsNulls && args[0].isNull(row))) {
        endRun(group);
      }
    }
  }

  @Override
  public void addState(int group, Vector[] other, int row) {
    if (!other[HEAD].isNull(row)) {
      extend(group, other[HEAD].bits(row));
      endRun(group);
      state[INNER].set(group, count(state[INNER], group) + count(other[INNER], row));
    }
    extend(group, count(other[TAIL], row));
  }

  private void extend(int group, long length) {
    state[TAIL].set(group, count(state[TAIL], group) + length);
  }

  private void endRun(int group) {
    if (state[HEAD].isNull(group)) {
      state[HEAD].set(group, count(state[TAIL], group));
    } else {
      state[INNER].set(group, count(state[INNER], group) + counted(TAIL, group));
    }
    state[TAIL].set(group, 0);
  }

  private int counted(int run, int group) {
    long length = count(state[run], group);
    return length > 0 && keeps.test(length) ? 1 : 0;
  }

  @Override
  public void write(int group, Vector out, int row) {
    out.set(row, counted(HEAD, group) + count(state[INNER], group) + counted(TAIL, group));
  }
}
