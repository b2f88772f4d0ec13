package io.infill.fill.silence;

import io.infill.fill.math.Numbers;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.time.TimeRanges;
import io.infill.tsfile.value.Statistics;

/**
 * Walks from gap to gap of some points. A chunk or page whose longest distance is short enough is
 * not decoded.
 */
public final class GapWalk {
  private final PointScan scan;
  private final boolean descending;
  private final long longerThan;
  private final TimeRanges off;
  private boolean hasReached;
  private long reached;
  private long start;
  private long end;

  /** Finds the distances above an unsigned length, without what is off at the end of each. */
  public GapWalk(PointSource source, boolean descending, long longerThan, TimeRanges off) {
    this.descending = descending;
    this.longerThan = longerThan;
    this.off = off;
    scan = new PointScan(source, descending);
  }

  /** Starts again, on the points in [from, to]. */
  public void seek(long from, long to) {
    scan.seek(from, to);
    hasReached = false;
  }

  /** Moves to the next gap, if there is one. */
  public boolean next() {
    return nextBefore(Long.MAX_VALUE);
  }

  /** Does the same, but a forward walk pauses once it has reached a time. */
  public boolean nextBefore(long time) {
    while ((descending || !hasReached || reached < time) && scan.hasPiece()) {
      Statistics summary = scan.summary;
      boolean found = false;
      if (summary == null) {
        while (!found && scan.start < scan.end) {
          found = reach(scan.points.times[scan.start++]);
        }
      } else if (Numbers.atMost(summary.longestGap(), longerThan)) {
        found = reach(descending ? summary.lastTime() : summary.firstTime());
        reached = descending ? summary.firstTime() : summary.lastTime();
        scan.summary = null;
      } else {
        scan.split();
      }
      if (found) {
        return true;
      }
    }
    return false;
  }

  private boolean reach(long time) {
    boolean isGap = hasReached && isGap(Math.min(reached, time), Math.max(reached, time));
    hasReached = true;
    reached = time;
    return isGap;
  }

  /** After the last point, moves to the gap that is open up to a time, if one is. */
  public boolean isOpenUntil(long now) {
    return hasReached && reached < now && isGap(reached, now);
  }

  private boolean isGap(long point, long next) {
    if (Numbers.atMost(next - point, longerThan)) {
      return false;
    }
    start = point;
    end = Pulse.expectedUntil(off, point, next);
    return !Numbers.atMost(end - point, longerThan);
  }

  /** Returns the time of the last point that it has passed, or else the first time there is. */
  public long reached() {
    return hasReached ? reached : Long.MIN_VALUE;
  }

  /** Returns the time of the point before the gap. */
  public long start() {
    return start;
  }

  /** Returns the time of the point after the gap, or that at which the series was switched off. */
  public long end() {
    return end;
  }

  /** Leaves its memory to the query's next scan. */
  public void close() {
    scan.close();
  }
}
