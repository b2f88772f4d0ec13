package io.infill.fill.read;

import static java.lang.Long.MAX_VALUE;
import static java.lang.Long.MIN_VALUE;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.path.Companion;
import io.infill.engine.read.ReadCounters;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.ops.Barrier;
import io.infill.fill.search.NearestSearch;
import io.infill.fill.time.TimeRanges;
import io.infill.tsfile.value.Neighbours;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When one series is known to be off: from each mark until the first point after it. A point at the
 * very time of a mark is the last before it. Only the marks are stored, so late points and
 * deletions move the ends by themselves.
 *
 * <p>It keeps what it knows of the stretch between two marks, so times should be in order.
 */
public final class TimeOff implements Barrier {
  private final Snapshot snapshot;
  private final Series series;
  private final Series marks;
  private final NearestSearch search;

  /** The stretch in hand, from a mark to the tick before the next. */
  private long from = 0;

  private long to = -1;
  private boolean startsWithMark;

  /** The tick before the first point after that mark. */
  private long offThrough;

  /** The last point up to the next mark, or the first time there is. */
  private long lastPoint;

  private TimeOff(Snapshot snapshot, Series series, Series marks, @Nullable ReadCounters counters) {
    this.snapshot = snapshot;
    this.series = series;
    this.marks = marks;
    search = new NearestSearch(counters);
  }

  /** Returns null for a series that was never marked as off. */
  public static @Nullable TimeOff of(PointReader run, Series series) {
    return of(run.snapshot, series, run.counters);
  }

  public static @Nullable TimeOff of(
      Snapshot snapshot, Series series, @Nullable ReadCounters counters) {
    Series marks =
        Reserved.anyOff(snapshot) ? Reserved.companion(snapshot, series, Companion.OFF) : null;
    return marks == null ? null : new TimeOff(snapshot, series, marks, counters);
  }

  @Override
  public boolean isOff(long time) {
    locate(time);
    return startsWithMark && time <= offThrough;
  }

  @Override
  public boolean parts(long time, long neighbour, boolean ahead) {
    locate(time);
    return ahead ? neighbour > lastPoint : startsWithMark && neighbour <= offThrough;
  }

  @Override
  public long firstMark(long time) {
    locate(time);
    return startsWithMark && time == from ? time : to == MAX_VALUE ? to : to + 1;
  }

  /** Lists the stretches that are off. Each ends at the next point; the last may never end. */
  public TimeRanges stretches() {
    List<TimeRanges.Range> all = new ArrayList<>();
    for (long mark = firstMark(MIN_VALUE); mark < MAX_VALUE; ) {
      long last = lastTickWithout(series, mark);
      long end = last == MAX_VALUE ? last : last + 1;
      all.add(new TimeRanges.Range(mark, last, mark, end));
      mark = firstMark(end);
    }
    return new TimeRanges(all);
  }

  private void locate(long time) {
    if (from <= time && time <= to) {
      return;
    }
    Neighbours mark = search.find(snapshot, marks, time, MIN_VALUE, time);
    startsWithMark = mark.hasPrevious;
    from = startsWithMark ? mark.previousTime : MIN_VALUE;
    to = lastTickWithout(marks, time);
    offThrough = startsWithMark ? lastTickWithout(series, from) : MIN_VALUE;
    lastPoint = MAX_VALUE;
    if (to < MAX_VALUE) {
      Neighbours point = search.find(snapshot, series, to + 1, MIN_VALUE, to + 1);
      lastPoint = point.hasPrevious ? point.previousTime : MIN_VALUE;
    }
  }

  /** Returns the tick before the first point after a time, or else the last time there is. */
  private long lastTickWithout(Series points, long time) {
    if (time == MAX_VALUE) {
      return time;
    }
    Neighbours found = search.find(snapshot, points, time + 1, time + 1, MAX_VALUE);
    return found.hasPrevious ? time : found.hasNext ? found.nextTime - 1 : MAX_VALUE;
  }
}
