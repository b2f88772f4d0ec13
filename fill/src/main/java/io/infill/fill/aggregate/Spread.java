package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.vector.Vector;

/** A variance or a deviation. The state is the count, the mean and the sum of squared distances. */
public final class Spread extends Accumulator {
  private final boolean ofSample;
  private final boolean root;

  public Spread(boolean ofSample, boolean root) {
    super(DataType.INT64, DataType.DOUBLE, DataType.DOUBLE);
    this.ofSample = ofSample;
    this.root = root;
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    for (int row = from; row < to; row++) {
      if (!args[0].isNull(row)) {
        add(group, 1, args[0].real(row), 0);
      }
    }
  }

  @Override
  public void addState(int group, Vector[] other, int row) {
    if (!other[0].isNull(row)) {
      add(group, other[0].bits(row), other[1].real(row), other[2].real(row));
    }
  }

  private void add(int group, long count, double mean, double squares) {
    long before = count(state[0], group);
    double distance = mean - real(state[1], group);
    double share = (double) count / (double) (before + count);
    state[0].set(group, before + count);
    state[1].setReal(group, real(state[1], group) + distance * share);
    state[2].setReal(
        group, real(state[2], group) + squares + (double) before * share * distance * distance);
  }

  @Override
  public void write(int group, Vector out, int row) {
    long divisor = count(state[0], group) - (ofSample ? 1 : 0);
    if (divisor > 0) {
      double variance = state[2].real(group) / (double) divisor;
      out.setReal(row, root ? Math.sqrt(variance) : variance);
    }
  }
}
