package io.infill.fill.expr;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.Step;
import io.infill.fill.TimeGrid;
import io.infill.fill.ops.Barrier;
import io.infill.fill.request.Shape;
import io.infill.fill.vector.Vector;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Consecutive stretches of time on one grid, each labelled by its start or by its end. */
public final class Bins {
  private final long origin;
  private final Step step;
  private final ZoneId zone;
  private final boolean labelledByEnd;
  private final TimeGrid grid;

  public Bins(long origin, Step step, ZoneId zone, TimePrecision precision, boolean labelledByEnd) {
    if ((step.months() | step.days() | step.ticks()) <= 0) {
      throw invalid("The interval of a bin or a slice must be positive");
    }
    this.origin = origin;
    this.step = step;
    this.zone = zone;
    this.labelledByEnd = labelledByEnd;
    grid = TimeGrid.of(origin, step, zone, precision);
  }

  /** Returns the bins into which an expression puts a column, if that is what it does. */
  public static @Nullable Bins of(Expr expr, int column) {
    return expr instanceof Call call
            && call.detail() instanceof Bins bins
            && call.args().get(0).isSlot(column)
        ? bins
        : null;
  }

  public boolean isLabelledByEnd() {
    return labelledByEnd;
  }

  public TimeGrid grid() {
    return grid;
  }

  /** Returns the label of the bin that holds a time. */
  public long label(long time) {
    return labelledByEnd ? end(time) : grid.time(grid.floor(time));
  }

  /** Returns where the bin after the one that holds a time starts, or the last time there is. */
  public long end(long time) {
    long index = grid.floor(time);
    return index == Long.MAX_VALUE ? Long.MAX_VALUE : grid.time(index + 1);
  }

  /** Returns the last tick of the bin that holds a time. */
  public long lastTick(long time) {
    long end = end(time);
    return end == Long.MAX_VALUE && grid.floor(end) == grid.floor(time) ? end : end - 1;
  }

  /** Returns the ticks of the bins, by their labels. */
  public Barrier.Extents extents() {
    return new Barrier.Extents() {
      @Override
      public long firstTick(long label) {
        return start(label);
      }

      @Override
      public long lastTick(long label) {
        return Bins.this.lastTick(start(label));
      }
    };
  }

  /** Returns where the bin with a label starts. */
  public long start(long label) {
    return labelledByEnd ? grid.time(grid.floor(label - 1)) : label;
  }

  /** Returns the bins in [start, end), as windows labelled by their start. */
  public Shape.Windowed windows(long start, long end) {
    return new Shape.Windowed(start, end, step, step, zone, origin, false, false);
  }

  /** Returns the labels of some times. */
  public Expr labels(Expr time) {
    return Call.ofVectors(
        "date_bin", DataType.TIMESTAMP, List.of(time), this, (in, rows) -> labels(in[0], rows));
  }

  /** Times mostly ascend, so the bin of the row before is tried first. */
  private Vector labels(Vector times, int rows) {
    long[] labels = new long[rows];
    long from = 0;
    long to = -1;
    long label = 0;
    for (int row = 0; row < rows; row++) {
      long time = times.bits(row);
      if ((time < from || time > to) && !times.isNull(row)) {
        from = time;
        to = lastTick(time);
        label = label(time);
      }
      labels[row] = label;
    }
    return Vector.of(DataType.TIMESTAMP, labels, times, times);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bins bins
        && origin == bins.origin
        && step.equals(bins.step)
        && zone.equals(bins.zone)
        && labelledByEnd == bins.labelledByEnd;
  }

  @Override
  public int hashCode() {
    return step.hashCode();
  }
}
