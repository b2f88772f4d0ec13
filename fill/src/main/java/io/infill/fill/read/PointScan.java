package io.infill.fill.read;

import io.infill.engine.read.SeriesScan;
import io.infill.engine.read.StoredTypes;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointSource.Point;
import io.infill.fill.request.Clause;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.time.TimeRanges.Range;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * Reads a source piece by piece. The piece in hand is either a summary, which is consumed by
 * setting it to null, or the points in [start, end), which are consumed by raising start.
 */
public final class PointScan {
  public @Nullable Statistics summary;
  public PointBuffer points = new PointBuffer();
  public int start;
  public int end;

  /** Where start stood when the points in hand arrived. */
  public int arrival;

  private final PointSource source;
  private final boolean descending;
  private final boolean isText;
  private final SeriesScan scan;
  private final @Nullable PointFilter filter;
  private final PointBuffer kept = points;
  private long from;
  private long to;
  private int nextRange;
  private boolean inRange;

  public PointScan(PointSource source, boolean descending) {
    this.source = source;
    this.descending = descending;
    isText = source.series().type().isBytes();
    scan = source.run().scan(source.series(), descending);
    Clause onValues = source.onValues();
    filter =
        onValues == null
            ? null
            : new PointFilter(source.run(), onValues, descending, source.series());
  }

  /** Starts again on [first, last]. */
  public void seek(long first, long last) {
    from = first;
    to = last;
    TimeRanges ranges = source.ranges();
    nextRange = descending ? ranges.lastStartingBy(to) : ranges.firstReaching(from);
    inRange = false;
    summary = null;
    start = end = arrival = 0;
  }

  /** Makes sure that a piece is in hand, unless the scan has ended. */
  public boolean hasPiece() {
    while (summary == null && start == end) {
      source.run().check();
      start = end = arrival = 0;
      if (inRange && scan.next()) {
        take();
      } else if (!enterRange()) {
        return false;
      }
    }
    return true;
  }

  /** Makes sure that points are in hand, unless the scan has ended. */
  public boolean hasPoints() {
    while (hasPiece() && summary != null) {
      split();
    }
    return start < end;
  }

  /** Declines the summary in hand, so that its parts come next. */
  public void split() {
    scan.split();
    summary = null;
  }

  /** Leaves its memory to the query's next scan. Neither it nor its points may be used again. */
  public void close() {
    if (!isText) {
      source.run().recycle(scan);
    }
  }

  public Point point(int index) {
    return Point.of(
        points.times[index],
        isText ? 0 : points.values[index],
        isText ? points.texts[index] : null);
  }

  /** Consumes points in hand by appending them to a stretch. */
  public void moveTo(Known known, int most) {
    int count = Math.min(most, end - start);
    known.add(points.times, points.values, points.texts, start, count);
    start += count;
  }

  private boolean enterRange() {
    inRange = false;
    if (nextRange >= 0 && nextRange < source.ranges().size()) {
      Range range = source.ranges().get(nextRange);
      long first = Math.max(from, range.from());
      long last = Math.min(to, range.to());
      inRange = first <= last;
      if (inRange) {
        scan.seek(first, last);
        nextRange += descending ? -1 : 1;
      }
    }
    return inRange;
  }

  private void take() {
    summary = scan.summary();
    if (summary == null && filter == null) {
      points = scan.points();
      start = arrival = scan.start();
      end = scan.end();
    } else if (summary == null && filter != null) {
      keepMatches(filter, scan.points(), scan.start(), scan.end() - scan.start());
    } else if (filter != null) {
      split();
    }
  }

  private void keepMatches(PointFilter test, PointBuffer all, int first, int count) {
    kept.reserve(StoredTypes.of(source.series().type()), count);
    System.arraycopy(all.times, first, kept.times, 0, count);
    test.loadOwn(all, first, count);
    test.load(kept.times, count);
    for (int row = 0; row < count; row++) {
      if (test.holds(row)) {
        kept.times[end] = all.times[first + row];
        if (isText) {
          kept.texts[end++] = all.texts[first + row];
        } else {
          kept.values[end++] = all.values[first + row];
        }
      }
    }
  }
}
