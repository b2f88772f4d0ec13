package io.infill.fill.mark;

import io.infill.engine.Series;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.time.TimeRanges;
import java.util.Arrays;

/**
 * The points that a mark relies on: those of a series in some ranges, given as from, to, from, to…
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Claim(Series series, long[] ranges) {
  /** Returns whether two moments agree on them. It fails if the series is gone. */
  boolean holds(PointReader then, PointReader now) {
    TimeRanges times = TimeRanges.of(ranges);
    PointScan was = new PointScan(PointSource.of(then, series, times), false);
    PointScan is = new PointScan(PointSource.of(now, series, times), false);
    was.seek(Long.MIN_VALUE, Long.MAX_VALUE);
    is.seek(Long.MIN_VALUE, Long.MAX_VALUE);
    while (was.hasPoints() && is.hasPoints()) {
      int count = Math.min(was.end - was.start, is.end - is.start);
      if (!agree(was, is, count)) {
        return false;
      }
      was.start += count;
      is.start += count;
    }
    boolean bothEnded = !was.hasPoints() && !is.hasPoints();
    was.close();
    is.close();
    return bothEnded;
  }

  private boolean agree(PointScan was, PointScan is, int count) {
    int a = was.start;
    int b = is.start;
    return Arrays.equals(was.points.times, a, a + count, is.points.times, b, b + count)
        && (series.type().isBytes()
            ? Arrays.equals(
                was.points.texts, a, a + count, is.points.texts, b, b + count, Arrays::compare)
            : Arrays.equals(was.points.values, a, a + count, is.points.values, b, b + count));
  }
}
