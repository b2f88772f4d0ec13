package io.infill.fill.window;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Line;
import io.infill.fill.ops.Numbers;
import io.infill.fill.read.Scan;
import io.infill.fill.read.Source;
import io.infill.fill.read.Source.Point;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.time.TimeRanges.Range;
import io.infill.tsfile.Sum;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The time-weighted aggregates. The curve runs through the points of any time; the query's time
 * ranges only say which parts of it count.
 */
public final class AreaFold implements Fold {
  private final Source curve;
  private final TimeRanges ranges;
  private final DataType type;
  private final List<Aggregate> aggregates;
  private final boolean stepwise;
  private final Sum area = new Sum();
  private double covered;

  /** While it is there, it stands on the point after the previous one. */
  private @Nullable Scan scan;

  private boolean hasPrevious;
  private long previousTime;
  private double previousValue;
  private @Nullable TimeRanges extent;

  public AreaFold(Source source, List<Aggregate> aggregates, boolean stepwise) {
    curve = source.anyTime();
    ranges = source.ranges();
    type = source.series().type();
    this.aggregates = aggregates;
    this.stepwise = stepwise;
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
    Scan open = standAt(start);
    for (long time = start; time < end; ) {
      if (!open.hasPoints()) {
        // A value that is held for ever has no area, so an open range stops at the last point.
        if (hasPrevious && stepwise && end != Long.MAX_VALUE) {
          add(previousValue, time, end);
        }
        return;
      }
      long nextTime = open.points.times[open.start];
      double nextValue = Numbers.toDouble(type, open.points.values[open.start]);
      long until = Math.min(nextTime, end);
      if (hasPrevious) {
        add(stepwise ? previousValue : meanOfLine(time, until, nextTime, nextValue), time, until);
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

  private double meanOfLine(long from, long to, long nextTime, double nextValue) {
    return Line.at(previousTime, previousValue, nextTime, nextValue, from) / 2
        + Line.at(previousTime, previousValue, nextTime, nextValue, to) / 2;
  }

  private void add(double mean, long from, long to) {
    double ticks = Line.distance(from, to);
    area.add(mean * ticks);
    covered += ticks;
  }

  private Scan standAt(long time) {
    Scan open = scan;
    if (open != null
        && (!hasPrevious || previousTime <= time)
        && (!open.hasPoints() || open.points.times[open.start] > time)) {
      return open;
    }
    open = open == null ? new Scan(curve, false) : open;
    scan = open;
    Point previous = curve.last(Long.MIN_VALUE, time);
    hasPrevious = previous != null;
    if (previous != null) {
      previousTime = previous.time();
      previousValue = Numbers.toDouble(type, previous.bits());
    }
    open.seek(Numbers.later(time, 1), time == Long.MAX_VALUE ? 0 : Long.MAX_VALUE);
    return open;
  }

  @Override
  public void write(Known known, int entry) {
    for (int column = 0; column < aggregates.size(); column++) {
      boolean mean = aggregates.get(column) == Aggregate.TIME_WEIGHTED_AVG;
      double divisor = mean ? covered : (double) curve.run().precision.ticksPerSecond();
      known.values[column][entry] = Double.doubleToLongBits(area.value() / divisor);
    }
  }

  @Override
  public OptionalLong nextContent(long from) {
    int index = extent().firstReaching(from);
    return index == extent().size()
        ? OptionalLong.empty()
        : OptionalLong.of(Math.max(from, extent().get(index).from()));
  }

  @Override
  public OptionalLong lastContent(long from, long to) {
    int index = extent().lastStartingBy(to);
    return index < 0 || extent().get(index).to() < from
        ? OptionalLong.empty()
        : OptionalLong.of(Math.min(to, extent().get(index).to()));
  }

  /** Returns the times, edges included, at which the curve counts and has a value. */
  private TimeRanges extent() {
    if (extent == null) {
      Point first = curve.first(Long.MIN_VALUE, Long.MAX_VALUE);
      Point last = stepwise ? null : curve.last(Long.MIN_VALUE, Long.MAX_VALUE);
      TimeRanges valued =
          first == null
              ? TimeRanges.between(0, -1)
              : TimeRanges.between(first.time(), last == null ? Long.MAX_VALUE : last.time());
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
