package io.infill.fill.window;

import io.infill.fill.Aggregate;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.PointSource.Point;
import io.infill.fill.read.TimeOff;
import io.infill.fill.request.Measure;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.time.TimeRanges.Range;
import io.infill.tsfile.value.Sum;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The aggregates that add up what happens between consecutive points. The curve runs through the
 * points of any time; the query's time ranges only say which parts of it count.
 */
sealed class AreaFold implements Fold permits EstimatedFold {
  private final PointSource curve;
  private final TimeRanges ranges;
  private final List<Aggregate> aggregates;
  private final CurveShape trace;
  final @Nullable TimeOff off;
  private final Sum area = new Sum();
  private double covered;

  /** While it is there, it stands on the point after the previous one. */
  private @Nullable PointScan scan;

  private boolean hasPrevious;
  private long previousTime;
  private long previousValue;
  private @Nullable TimeRanges extent;

  AreaFold(PointSource source, List<Aggregate> aggregates, Measure measure) {
    curve = source.anyTime();
    ranges = source.ranges();
    this.aggregates = aggregates;
    trace = new CurveShape(source.series(), measure);
    off = TimeOff.of(source.run(), source.series());
  }

  @Override
  public void open(long from, long lastFrom, long to) {
    // Each span finds its own place, since it needs points from outside.
  }

  @Override
  public boolean compute(long from, long to, boolean leftOpen) {
    long start = leftOpen ? from - 1 : from;
    long end = leftOpen ? to : Numbers.later(to, 1);
    area.clear();
    covered = 0;
    for (int i = ranges.firstReaching(start); i < ranges.size(); i++) {
      Range range = ranges.get(i);
      if (range.start() >= end) {
        break;
      }
      integrate(Math.max(start, range.start()), Math.min(end, range.end()));
    }
    return covered > 0;
  }

  private void integrate(long start, long end) {
    PointScan open = standAt(start);
    for (long time = start; time < end; ) {
      if (!open.hasPoints()) {
        // A value that is held for ever has no area, so an open range stops at the last point.
        if (hasPrevious
            && trace.holds()
            && (end != Long.MAX_VALUE || (off != null && off.firstMark(previousTime) != end))) {
          add(time, end, Long.MAX_VALUE, previousValue);
        } else if (hasPrevious) {
          addAhead(time, end);
        }
        return;
      }
      long nextTime = open.points.times[open.start];
      long nextValue = trace.value(open.points, open.start);
      long until = Math.min(nextTime, end);
      if (hasPrevious && endsAt(previousTime, nextTime)) {
        addAhead(time, until);
      } else if (hasPrevious) {
        add(time, until, nextTime, nextValue);
      }
      if (until == nextTime) {
        hasPrevious = true;
        previousTime = nextTime;
        previousValue = nextValue;
        open.start++;
      }
      time = until;
    }
  }

  /** Adds the part [from, to] of the way from the previous point to the next. */
  private void add(long from, long to, long nextTime, long nextValue) {
    long until = Math.min(to, trace.coveredUntil(previousTime, nextTime, off));
    if (until > from) {
      area.add(amount(previousTime, previousValue, nextTime, nextValue, from, until));
      covered += Line.distance(from, until);
    }
  }

  private void addAhead(long from, long end) {
    long to = Math.min(end, lastEstimated(previousTime));
    long reached = from;
    if (to > from && trace.coveredUntil(previousTime, Long.MAX_VALUE, null) >= to) {
      area.add(amountAhead(previousTime, previousValue, from, to));
      covered += Line.distance(from, to);
      reached = to;
    }
    leftOut(previousTime, reached, end);
  }

  /** Returns whether a point counts as the last, although another follows. */
  boolean endsAt(long point, long next) {
    return false;
  }

  /** Is told of a part [from, to] of the time after the last point that adds nothing. */
  void leftOut(long lastPoint, long from, long to) {}

  /** Returns where a curve that holds no value ends, given its last point. */
  long lastEstimated(long lastPoint) {
    return lastPoint;
  }

  /** Returns what the part [from, to] of the time up to there adds. */
  double amountAhead(long lastPoint, long bits, long from, long to) {
    return 0;
  }

  /** Returns what the part [from, to] of the time between two points adds. */
  double amount(long t0, long v0, long t1, long v1, long from, long to) {
    return trace.amount(t0, v0, t1, v1, from, to);
  }

  /** Returns an aggregate of the last span, with its amount moved by some. */
  final double result(Aggregate aggregate, double shift) {
    return CurveShape.result(aggregate, area.value() + shift, covered, curve.run().precision);
  }

  private PointScan standAt(long time) {
    PointScan open = scan;
    if (open != null
        && (!hasPrevious || previousTime <= time)
        && (!open.hasPoints() || open.points.times[open.start] > time)) {
      return open;
    }
    open = open == null ? new PointScan(curve, false) : open;
    scan = open;
    Point previous = curve.last(Long.MIN_VALUE, time);
    hasPrevious = previous != null;
    if (previous != null) {
      previousTime = previous.time();
      previousValue = trace.value(previous.bits(), previous.text());
    }
    open.seek(Numbers.later(time, 1), time == Long.MAX_VALUE ? 0 : Long.MAX_VALUE);
    return open;
  }

  @Override
  public void write(Known known, int entry) {
    for (int column = 0; column < aggregates.size(); column++) {
      known.values[column][entry] = Double.doubleToLongBits(result(aggregates.get(column), 0));
    }
  }

  @Override
  public OptionalLong nextContent(long earliest) {
    long from = earliest;
    if ((trace.isLimited() || off != null) && lastCovered(from) < from) {
      Point next = curve.first(from, Long.MAX_VALUE);
      if (next == null) {
        return OptionalLong.empty();
      }
      from = next.time();
    }
    int index = extent().firstReaching(from);
    return index == extent().size()
        ? OptionalLong.empty()
        : OptionalLong.of(Math.max(from, extent().get(index).from()));
  }

  @Override
  public OptionalLong lastContent(long from, long latest) {
    long to = trace.isLimited() || off != null ? lastCovered(latest) : latest;
    int index = extent().lastStartingBy(to);
    return index < 0 || to < from || extent().get(index).to() < from
        ? OptionalLong.empty()
        : OptionalLong.of(Math.min(to, extent().get(index).to()));
  }

  /** Returns a time, or the earlier one at which the limit on holding made the curve stop. */
  private long lastCovered(long time) {
    Point previous = curve.last(Long.MIN_VALUE, time);
    if (previous == null) {
      return time;
    }
    Point next = time == Long.MAX_VALUE ? null : curve.first(time + 1, Long.MAX_VALUE);
    return Math.min(
        time,
        trace.coveredUntil(previous.time(), next == null ? Long.MAX_VALUE : next.time(), off));
  }

  /** Returns the times, edges included, at which the curve counts and has a value. */
  private TimeRanges extent() {
    if (extent == null) {
      Point first = curve.first(Long.MIN_VALUE, Long.MAX_VALUE);
      Point last = trace.holds() ? null : curve.last(Long.MIN_VALUE, Long.MAX_VALUE);
      TimeRanges valued =
          first == null
              ? TimeRanges.between(0, -1)
              : TimeRanges.between(
                  first.time(), last == null ? Long.MAX_VALUE : lastEstimated(last.time()));
      List<TimeRanges> closed =
          ranges.list().stream().map(each -> TimeRanges.between(each.start(), each.end())).toList();
      extent = TimeRanges.intersection(List.of(valued, TimeRanges.union(closed)));
    }
    return extent;
  }

  @Override
  public void release() {
    scan = null;
  }
}
