package io.infill.fill.read;

import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Feed;
import io.infill.fill.read.PointSource.Point;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.time.TimeRanges.Range;
import org.jspecify.annotations.Nullable;

/** Every point of a source in some ranges, and the nearest one within reach outside each range. */
public final class PointFeed extends Feed {
  private final PointSource source;
  private final TimeRanges ranges;
  private final boolean descending;
  private final long before;
  private final long after;
  private int index;
  private boolean entered;
  private @Nullable PointScan scan;

  public PointFeed(
      PointSource source, TimeRanges ranges, boolean descending, long before, long after) {
    super(source.newStretch(descending));
    this.source = source;
    this.ranges = ranges;
    this.descending = descending;
    this.before = before;
    this.after = after;
    index = descending ? ranges.size() - 1 : 0;
  }

  @Override
  protected boolean extend() {
    if (index < 0 || index >= ranges.size()) {
      scan = null;
      return false;
    }
    Range range = ranges.get(index);
    PointScan open = scan == null ? new PointScan(source, descending) : scan;
    if (!entered) {
      add(descending ? after(range) : before(range));
    }
    if (!entered || scan == null) {
      resume(open, range);
    }
    entered = open.hasPoints();
    if (entered) {
      // A scan that is about to be dropped would decode the same pages again for each small piece.
      int full = known.size + source.run().stretch;
      do {
        open.moveTo(known, full - known.size);
      } while (source.run().frugal && known.size < full && !known.isFull() && open.hasPoints());
    } else {
      add(descending ? before(range) : after(range));
      index += descending ? -1 : 1;
    }
    scan = source.run().frugal ? null : open;
    return true;
  }

  private void resume(PointScan open, Range range) {
    if (!entered) {
      open.seek(range.from(), range.to());
    } else if (known.reaches(descending ? range.from() : range.to())) {
      open.seek(0, -1);
    } else if (descending) {
      open.seek(range.from(), known.times[known.size - 1] - 1);
    } else {
      open.seek(known.times[known.size - 1] + 1, range.to());
    }
  }

  private @Nullable Point before(Range range) {
    long floor = index == 0 ? Long.MIN_VALUE : ranges.get(index - 1).to() + 1;
    long from = Math.max(floor, Numbers.earlier(range.from(), before));
    return from < range.from() ? source.last(from, range.from() - 1) : null;
  }

  private @Nullable Point after(Range range) {
    long ceiling = index == ranges.size() - 1 ? Long.MAX_VALUE : ranges.get(index + 1).from() - 1;
    long to = Math.min(ceiling, Numbers.later(range.to(), after));
    return to > range.to() ? source.first(range.to() + 1, to) : null;
  }

  private void add(@Nullable Point point) {
    if (point != null && !known.reaches(point.time())) {
      point.addTo(known);
    }
  }
}
