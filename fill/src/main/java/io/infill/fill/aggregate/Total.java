package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.vector.Vector;

/** A sum or a mean. The state is the sum, the count, and what rounding took from the sum. */
public final class Total extends Accumulator {
  private static final long LOW_HALF = 0xFFFF_FFFFL;

  private final boolean mean;

  public Total(boolean mean) {
    super(DataType.DOUBLE, DataType.INT64, DataType.DOUBLE);
    this.mean = mean;
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    Vector values = args[0];
    boolean exact = values.type() == DataType.INT64;
    double sum = 0;
    double error = 0;
    long count = 0;
    for (int row = from; row < to; row++) {
      if (!values.isNull(row)) {
        double value = values.real(row);
        double total = sum + value;
        error += lost(sum, value, total) + (exact ? dropped(values.bits(row), value) : 0);
        sum = total;
        count++;
      }
    }
    if (count > 0) {
      add(group, sum, count, error);
    }
  }

  /** Returns what an integer loses as a double. */
  private static double dropped(long integer, double rounded) {
    return (double) (integer & ~LOW_HALF) - rounded + (double) (integer & LOW_HALF);
  }

  private static double lost(double a, double b, double total) {
    double taken = total - a;
    return (a - (total - taken)) + (b - taken);
  }

  private void add(int group, double sum, long count, double error) {
    double before = real(state[0], group);
    double total = before + sum;
    state[0].setReal(group, total);
    state[1].set(group, count(state[1], group) + count);
    state[2].setReal(group, real(state[2], group) + error + lost(before, sum, total));
  }

  @Override
  public void addState(int group, Vector[] other, int row) {
    if (!other[0].isNull(row)) {
      add(group, other[0].real(row), count(other[1], row), real(other[2], row));
    }
  }

  @Override
  public void write(int group, Vector out, int row) {
    if (!state[0].isNull(group)) {
      double error = state[2].real(group);
      double sum = state[0].real(group) + (Double.isFinite(error) ? error : 0);
      out.setReal(row, mean ? sum / (double) state[1].bits(group) : sum);
    }
  }
}
