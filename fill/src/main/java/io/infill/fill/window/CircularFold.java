package io.infill.fill.window;

import io.infill.fill.math.Arc;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.PointSource.Point;
import io.infill.tsfile.value.Sum;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** CIRCULAR_AVG: the direction of the sum of the points as unit vectors. */
final class CircularFold implements Fold {
  private final PointSource source;
  private final int columns;
  private final double turn;
  private final Sum along = new Sum();
  private final Sum across = new Sum();
  private long count;

  /** Angles are measured from the first, so that equal ones give exactly that one. */
  private double first;

  private @Nullable PointScan scan;
  private long limit;

  /** Whether points have been consumed since the last seek, and the time of the last one. */
  private boolean moved;

  private long consumed;

  CircularFold(PointSource source, int columns, double turn) {
    this.source = source;
    this.columns = columns;
    this.turn = turn;
  }

  @Override
  public void open(long from, long lastFrom, long to) {
    limit = to;
    moved = false;
    scan = scan == null ? new PointScan(source, false) : scan;
    scan.seek(from, to);
  }

  @Override
  public boolean compute(long from, long to, boolean leftOpen) {
    if (moved && consumed >= from) {
      open(from, limit, limit);
    }
    PointScan open = Objects.requireNonNull(scan);
    along.clear();
    across.clear();
    count = 0;
    for (; open.hasPoints() && open.points.times[open.start] <= to; open.start++) {
      moved = true;
      consumed = open.points.times[open.start];
      if (consumed >= from) {
        add(Numbers.toDouble(source.series().type(), open.points.values[open.start]));
      }
    }
    return Arc.hasDirection(along.value(), across.value(), count);
  }

  private void add(double angle) {
    first = count++ == 0 ? Arc.wrap(angle, turn) : first;
    double radians = Arc.radians(first, angle, turn);
    along.add(Math.cos(radians));
    across.add(Math.sin(radians));
  }

  @Override
  public void write(Known known, int entry) {
    double mean = Arc.direction(first, along.value(), across.value(), turn);
    for (int column = 0; column < columns; column++) {
      known.values[column][entry] = Double.doubleToLongBits(mean);
    }
  }

  @Override
  public OptionalLong nextContent(long from) {
    if (count > 0) {
      return OptionalLong.of(from);
    }
    return scan != null && scan.hasPoints()
        ? OptionalLong.of(scan.points.times[scan.start])
        : OptionalLong.empty();
  }

  @Override
  public OptionalLong lastContent(long from, long to) {
    Point point = source.last(from, to);
    return point == null ? OptionalLong.empty() : OptionalLong.of(point.time());
  }

  @Override
  public void release() {
    scan = null;
  }
}
