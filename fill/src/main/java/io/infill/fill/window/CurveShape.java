package io.infill.fill.window;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.TimePrecision;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Condition;
import io.infill.fill.Fill;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Barrier;
import io.infill.fill.request.Measure;
import io.infill.fill.request.ValueTests;
import io.infill.tsfile.value.PointBuffer;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happens between two consecutive points: a line, a value that is held, or a counter's step.
 */
public final class CurveShape {
  private static final byte[] NO_TEXT = {};

  /**
   * A counter that falls by at most one part in so many has stepped back, and not started again.
   */
  private static final int PARTS_OF_A_SLIP = 100;

  private final DataType type;
  private final Measure measure;
  private final boolean isCounter;

  /** For DURATION_IN, the test of a value, and the one row that it is given. */
  private final Condition.@Nullable Test state;

  private final Batch probe;

  public CurveShape(Series series, Measure measure) {
    this.measure = measure;
    isCounter = measure.kind() == Aggregate.INCREASE;
    boolean tested = measure.kind() == Aggregate.DURATION_IN;
    state = tested ? ValueTests.compare(series, Condition.Comparison.EQUAL, measure.state()) : null;
    type = tested || series.type() == DataType.BOOLEAN ? DataType.INT32 : series.type();
    probe = new Batch(1, null, List.of(new Cells(series.type(), 1)));
  }

  /** Returns whether a value lasts without a later one. */
  public boolean holds() {
    return measure.stepwise();
  }

  boolean isLimited() {
    return measure.maxGap() != Fill.UNBOUNDED;
  }

  long value(PointBuffer points, int index) {
    boolean isText = state != null && probe.column(0).type().isBytes();
    return isText ? value(0, points.texts[index]) : value(points.values[index], NO_TEXT);
  }

  /** Returns what {@link #amount} takes for a point. */
  public long value(long bits, byte[] text) {
    if (state == null) {
      return bits;
    }
    Cells cell = probe.column(0);
    if (cell.type().isBytes()) {
      cell.setBytes(0, text, false);
    } else {
      cell.setBits(0, bits, false);
    }
    return state.holds(probe, 0) ? 1 : 0;
  }

  /**
   * Returns up to when the time between two points counts. Only a counter's step crosses time off.
   */
  public long coveredUntil(long t0, long t1, @Nullable Barrier off) {
    long mark = off == null || isCounter ? t1 : off.firstMark(t0);
    return mark >= t1 ? coveredUntil(t0, t1) : holds() ? coveredUntil(t0, mark) : t0;
  }

  private long coveredUntil(long t0, long t1) {
    if (Numbers.atMost(t1 - t0, measure.maxGap())) {
      return t1;
    }
    return holds() ? t0 + measure.maxGap() : t0;
  }

  /**
   * Returns the area, or a counter's rise, in the part [from, to] of the time between two points.
   */
  public double amount(long t0, long v0, long t1, long v1, long from, long to) {
    double ticks = Line.distance(from, to);
    if (isCounter) {
      return Line.at(0, 0, t1 - t0, step(v0, v1), to - from);
    }
    double start = Numbers.toDouble(type, v0);
    if (holds()) {
      return start * ticks;
    }
    double end = Numbers.toDouble(type, v1);
    return (Line.at(t0, start, t1, end, from) / 2 + Line.at(t0, start, t1, end, to) / 2) * ticks;
  }

  /** Returns an aggregate, from the sum of some amounts and the ticks that they cover. */
  public static double result(
      Aggregate aggregate, double amount, double covered, TimePrecision precision) {
    double second = (double) precision.ticksPerSecond();
    return amount
        / switch (aggregate) {
          case TIME_WEIGHTED_AVG -> covered;
          case RATE -> covered / second;
          case INCREASE -> 1;
          default -> second;
        };
  }

  private double step(long v0, long v1) {
    double wrap = measure.modulus();
    if (Numbers.isReal(type)) {
      double start = Numbers.toDouble(type, v0);
      double end = Numbers.toDouble(type, v1);
      // Rounding must not turn a fall of just that share into a reset.
      double slack = 2 * (type == DataType.FLOAT ? Math.ulp((float) start) : Math.ulp(start));
      boolean resets =
          end < start
              && !(Double.isFinite(start)
                  && start - end <= Math.abs(start) / PARTS_OF_A_SLIP + slack);
      return resets ? (wrap == 0 ? end : wrap - start + end) : end - start;
    }
    // Large integers are subtracted before they are rounded.
    if (v1 >= v0) {
      return Line.distance(v0, v1);
    } else if (Numbers.atMost(v0 - v1, Math.abs(v0 / PARTS_OF_A_SLIP))) {
      return -Line.distance(v1, v0);
    }
    return wrap == 0
        ? (double) v1
        : new BigDecimal(wrap)
            .subtract(BigDecimal.valueOf(v0))
            .add(BigDecimal.valueOf(v1))
            .doubleValue();
  }
}
