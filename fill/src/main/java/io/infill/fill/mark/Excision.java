package io.infill.fill.mark;

import io.infill.engine.Series;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import java.util.Arrays;
import java.util.List;

/**
 * Walks a series to some ascending times, and covers those with ranges.
 *
 * <p>A deleted range costs memory until compaction has applied it, and every other point of a long
 * series may be bad. So the more ranges a statement has made, the more points a range may bridge,
 * which must then be written again. The ranges of n points thus stay below about 12 √n.
 */
final class Excision {
  /** What all the series of one statement share. */
  static final class Allowance {
    private static final int FREE_RANGES = 1024;
    private static final int RANGES_PER_POINT = 64;

    /** Each series' first range is not counted. */
    private long ranges;

    private long bridgeable() {
      return Math.max(0, ranges - FREE_RANGES) / RANGES_PER_POINT;
    }
  }

  /** So much text counts as one more point. */
  private static final int TEXT_PER_POINT = 256;

  /** Stands on the first point that is not before the time that was sought. */
  final PointScan scan;

  /** The points that were passed since the last range ended, if it may still grow. */
  final Known passed;

  private final Allowance allowance;
  private final boolean isText;
  private long[] ranges = new long[2];
  private int size;
  private boolean started;
  private boolean mayGrow;
  private long weight;

  Excision(PointReader storage, Series series, Allowance allowance) {
    this.allowance = allowance;
    scan = new PointScan(PointSource.of(storage, series), false);
    passed = new Known(List.of(series.type()), false, false);
    isText = series.type().isBytes();
  }

  /** Moves on to a time, and returns whether the series has a point there. */
  boolean reach(long time) {
    while (mayGrow && scan.hasPoints() && scan.points.times[scan.start] < time) {
      weight += 1 + (isText ? scan.points.texts[scan.start].length / TEXT_PER_POINT : 0);
      if (weight > allowance.bridgeable()) {
        endRange();
      } else {
        scan.moveTo(passed, 1);
      }
    }
    if (!started || (scan.hasPoints() && scan.points.times[scan.end - 1] < time)) {
      started = true;
      scan.seek(time, Long.MAX_VALUE);
    }
    while (scan.hasPoints() && scan.points.times[scan.start] < time) {
      scan.start++;
    }
    return scan.hasPoints() && scan.points.times[scan.start] == time;
  }

  /** Takes the time that was reached into a range, whose points the caller has dealt with. */
  void cover(long time) {
    if (!mayGrow) {
      allowance.ranges += size == 0 ? 0 : 1;
      ranges = size < ranges.length ? ranges : Arrays.copyOf(ranges, 2 * size);
      ranges[size] = time;
      size += 2;
    }
    ranges[size - 1] = time;
    endRange();
    mayGrow = true;
  }

  /** Keeps the last range from growing. */
  void endRange() {
    mayGrow = false;
    weight = 0;
    passed.dropFrom(0);
  }

  /** Ends the walk, and returns the ranges as from, to, from, to… */
  long[] finish() {
    scan.close();
    return Arrays.copyOf(ranges, size);
  }
}
