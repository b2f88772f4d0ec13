package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.math.Arc;
import io.infill.fill.vector.Vector;

/**
 * The mean direction of angles. The state is the sums of their cosines and sines, and the count.
 */
public final class Direction extends Accumulator {
  private final double turn;

  public Direction(double turn) {
    super(DataType.DOUBLE, DataType.DOUBLE, DataType.INT64);
    this.turn = turn;
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    for (int row = from; row < to; row++) {
      if (!args[0].isNull(row)) {
        double radians = Arc.radians(0, args[0].real(row), turn);
        add(group, Math.cos(radians), Math.sin(radians), 1);
      }
    }
  }

  private void add(int group, double cosines, double sines, long count) {
    state[0].setReal(group, real(state[0], group) + cosines);
    state[1].setReal(group, real(state[1], group) + sines);
    state[2].set(group, count(state[2], group) + count);
  }

  @Override
  public void addState(int group, Vector[] other, int row) {
    add(group, real(other[0], row), real(other[1], row), count(other[2], row));
  }

  @Override
  public void write(int group, Vector out, int row) {
    double cosines = real(state[0], group);
    double sines = real(state[1], group);
    if (Arc.hasDirection(cosines, sines, count(state[2], group))) {
      out.setReal(row, Arc.direction(0, cosines, sines, turn));
    }
  }
}
