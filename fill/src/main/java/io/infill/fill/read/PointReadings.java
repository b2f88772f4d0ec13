package io.infill.fill.read;

import io.infill.engine.DataType;
import io.infill.fill.estimate.Readings;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointSource.Point;
import io.infill.tsfile.value.Neighbours;
import org.jspecify.annotations.Nullable;

/** The points of a series that meet a condition on values, for an estimate to learn from. */
public final class PointReadings implements Readings {
  /** Up to this many points are each searched for, which decodes no page. */
  private static final int MOST_SEARCHED = 32;

  private final PointSource source;
  private @Nullable PointScan forward;

  public PointReadings(PointSource source) {
    this.source = source.anyTime();
  }

  @Override
  public DataType type() {
    return source.series().type();
  }

  @Override
  public void read(long from, long to, boolean backward, int most, Known into) {
    if (most <= MOST_SEARCHED && isQuickToSearch()) {
      search(from, to, backward, most, into);
      return;
    }
    PointScan scan = backward || forward == null ? new PointScan(source, backward) : forward;
    forward = backward ? forward : scan;
    scan.seek(from, to);
    for (int full = into.size + most; into.size < full && scan.hasPoints(); ) {
      scan.moveTo(into, full - into.size);
    }
  }

  private void search(long from, long to, boolean backward, int most, Known into) {
    long next = backward ? to : from;
    for (int count = 0; count < most; count++) {
      Point point = backward ? source.last(from, next) : source.first(next, to);
      if (point == null) {
        return;
      }
      point.addTo(into);
      if (point.time() == (backward ? from : to)) {
        return;
      }
      next = point.time() + (backward ? -1 : 1);
    }
  }

  @Override
  public void around(long time, long from, long to, Known into) {
    if (!isQuickToSearch()) {
      Readings.super.around(time, from, to, into);
      return;
    }
    Neighbours found = source.run().find(source.series(), time, from, to);
    if (found.hasPrevious) {
      Point.previous(found).addTo(into);
    }
    if (found.hasNext) {
      Point.next(found).addTo(into);
    }
  }

  @Override
  public @Nullable Barrier barrier() {
    return TimeOff.of(source.run(), source.series());
  }

  @Override
  public boolean isQuickToSearch() {
    return source.onValues() == null;
  }

  @Override
  public void release() {
    if (forward != null) {
      forward.close();
    }
    forward = null;
  }
}
