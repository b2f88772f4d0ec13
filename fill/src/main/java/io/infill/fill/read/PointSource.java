package io.infill.fill.read;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.Cells;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Policy;
import io.infill.fill.request.Clause;
import io.infill.fill.search.NearestSearch;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.time.TimeRanges.Range;
import io.infill.fill.vector.Vector;
import io.infill.tsfile.value.Neighbours;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The points of one series that lie in some ranges and meet a condition on values. */
public record PointSource(
    PointReader run, Series series, TimeRanges ranges, @Nullable Clause onValues) {
  /** One point; a series has either bits or a text. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Point(long time, long bits, byte[] text) {
    private static final byte[] NO_TEXT = {};

    static Point previous(Neighbours found) {
      return of(found.previousTime, found.previousValue, found.previousText);
    }

    static Point next(Neighbours found) {
      return of(found.nextTime, found.nextValue, found.nextText);
    }

    static Point of(long time, long bits, byte @Nullable [] text) {
      return new Point(time, bits, text == null ? NO_TEXT : text);
    }

    void addTo(Known known) {
      known.add(time, bits, text);
    }
  }

  public static PointSource of(PointReader run, Series series) {
    return new PointSource(run, series, TimeRanges.ALL, null);
  }

  public static PointSource of(PointReader run, Series series, TimeRanges ranges) {
    return new PointSource(run, series, ranges, null);
  }

  /** Returns the same points without the bounds on time. */
  public PointSource anyTime() {
    return new PointSource(run, series, TimeRanges.ALL, onValues);
  }

  Known newStretch(boolean descending) {
    Known stretch = new Known(List.of(series.type()), false, descending, run.stretchBytes);
    stretch.barrier = TimeOff.of(run, series);
    return stretch;
  }

  /** Returns the earliest point in [from, to]. */
  public @Nullable Point first(long from, long to) {
    if (onValues != null) {
      return scanned(false, from, to);
    }
    for (int i = ranges.firstReaching(from); from <= to && i < ranges.size(); i++) {
      Range range = ranges.get(i);
      if (range.from() > to) {
        break;
      }
      long time = Math.max(from, range.from());
      Neighbours found = run.find(series, time, time, Math.min(to, range.to()));
      if (found.hasPrevious || found.hasNext) {
        return found.hasPrevious ? Point.previous(found) : Point.next(found);
      }
    }
    return null;
  }

  /** Returns the latest point in [from, to]. */
  public @Nullable Point last(long from, long to) {
    if (onValues != null) {
      return scanned(true, from, to);
    }
    for (int i = ranges.lastStartingBy(to); from <= to && i >= 0; i--) {
      Range range = ranges.get(i);
      if (range.to() < from) {
        break;
      }
      long time = Math.min(to, range.to());
      Neighbours found = run.find(series, time, Math.max(from, range.from()), time);
      if (found.hasPrevious) {
        return Point.previous(found);
      }
    }
    return null;
  }

  /**
   * Writes the value at an instant, filled from the whole series if none is stored. Not for an
   * estimate. Returns whether it met a point.
   */
  public boolean fillAt(long time, Policy policy, Cells out, int row) {
    run.step();
    return fillAt(run.search, run.snapshot, series, time, policy, run.defaultReach, out, row);
  }

  /** Does the same with no reader. */
  public static boolean fillAt(
      NearestSearch search,
      Snapshot snapshot,
      Series series,
      long time,
      Policy policy,
      long defaultReach,
      Cells out,
      int row) {
    long earliest = Numbers.earlier(time, policy.reachBefore(defaultReach));
    long latest = Numbers.later(time, policy.searchAfter(defaultReach));
    Neighbours found = search.find(snapshot, series, time, earliest, latest);
    policy.write(
        time, found, search.metTimeOff() ? TimeOff.of(snapshot, series, null) : null, out, row);
    return found.hasPrevious || found.hasNext;
  }

  /** Copies the latest point in [from, to] to a cell, if there is one. */
  public void copyLast(long from, long to, Vector out, int row) {
    Point point = last(from, to);
    if (point != null && out.isText()) {
      out.setText(row, point.text(), Vector.STORED);
    } else if (point != null) {
      out.set(row, point.bits());
    }
  }

  private @Nullable Point scanned(boolean descending, long from, long to) {
    PointScan scan = new PointScan(this, descending);
    scan.seek(from, to);
    return scan.hasPoints() ? scan.point(scan.start) : null;
  }
}
