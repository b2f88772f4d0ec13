package io.infill.fill.estimate;

import io.infill.fill.Cells;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.ops.Policy;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.LongUnaryOperator;

/**
 * The operator of ESTIMATE and of the band. It follows a {@link io.infill.fill.ops.GapFiller},
 * whose lane leaves the empty cells empty for ESTIMATE, and draws the line for LINEAR. An
 * estimate's neighbours are not the lane's, so they do not depend on the range of the query.
 */
public final class Estimates {
  private final Estimator estimator;
  private final Policy policy;
  private final Cells given;
  private final LongUnaryOperator timeOfKey;
  private final Map<View, Cells> views = new EnumMap<>(View.class);

  /**
   * Makes an operator with no output yet.
   *
   * @param given where the lane writes
   * @param timeOfKey where among the readings a row lies
   */
  public Estimates(Estimator estimator, Policy policy, Cells given, LongUnaryOperator timeOfKey) {
    this.estimator = estimator;
    this.policy = policy;
    this.given = given;
    this.timeOfKey = timeOfKey;
  }

  /** Returns the cells to which a view is written. All views share one estimate. */
  public Cells view(View view) {
    return views.computeIfAbsent(view, unused -> new Cells(view.type(estimator.type()), 0));
  }

  /** Writes the rows [from, to), once the lane has. */
  public void write(long[] keys, long[] times, int from, int to) {
    views.values().forEach(cells -> cells.reserve(to));
    boolean estimates = policy.method() == Policy.Method.ESTIMATE;
    for (int row = from; row < to; row++) {
      boolean wanted = estimates ? given.isNull(row) : given.isFilled(row);
      boolean made = wanted && estimator.estimate(timeOfKey.applyAsLong(keys[row]), policy);
      for (Map.Entry<View, Cells> view : views.entrySet()) {
        if (made) {
          writeEstimate(view.getKey(), view.getValue(), row);
        } else {
          writeGiven(view.getKey(), view.getValue(), row, times[row]);
        }
      }
    }
  }

  private void writeEstimate(View view, Cells cells, int row) {
    switch (view) {
      case VALUE -> cells.setBits(row, estimator.value, true);
      case FILLED -> cells.setBits(row, 1, false);
      case PREVIOUS_TIME -> cells.setBits(row, estimator.start, false);
      case NEXT_TIME -> cells.set(row, estimator.isAhead() ? null : estimator.end);
      case METHOD -> cells.set(row, estimator.method().label());
      case LOW -> writeBound(cells, row, estimator.low, -1);
      case HIGH -> writeBound(cells, row, estimator.high, 1);
    }
  }

  /** The band holds the lane's line, which rounds in its own way and may have other ends. */
  private void writeBound(Cells cells, int row, long bound, int side) {
    if (!estimator.hasBand) {
      cells.setNull(row);
      return;
    }
    boolean beyond =
        !given.isNull(row)
            && side * (given.getDouble(row) - Numbers.toDouble(cells.type(), bound)) > 0;
    cells.setBits(row, beyond ? given.bits(row) : bound, false);
  }

  private void writeGiven(View view, Cells cells, int row, long time) {
    if (view == View.VALUE) {
      cells.copy(row, given, row);
    } else if (view == View.FILLED) {
      cells.setBits(row, 0, false);
    } else if (view == View.PREVIOUS_TIME && !given.isNull(row)) {
      cells.setBits(row, time, false);
    } else {
      cells.setNull(row);
    }
  }
}
