package io.infill.fill.window;

import io.infill.fill.Condition.Comparison;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.PointSource.Point;
import io.infill.fill.silence.GapWalk;
import io.infill.fill.silence.Pulse;
import io.infill.fill.time.Cadence;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.time.TimeRanges.Range;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The share of a span that points cover. It adds up the holes: the time before the first point, and
 * each gap but for its first step. So only pages with a gap are decoded.
 */
final class CoverageFold implements Fold {
  private final PointSource points;
  private final int columns;
  private final long now;
  private final Optional<Cadence> cadence;
  private final TimeRanges off;

  /** The query's ranges, without the future and what is off. */
  private final TimeRanges counted;

  private double share;
  private @Nullable GapWalk walk;

  /** The walk can go on from this time, and has found no hole after the one in hand. */
  private long position;

  private long holeStart;
  private long holeEnd;
  private boolean isLastHole;

  CoverageFold(PointSource source, int columns) {
    this.columns = columns;
    points = source.anyTime();
    now = source.run().context.now();
    Pulse pulse = new Pulse(source.run(), source.series());
    cadence = pulse.cadence();
    off = pulse.off();
    counted =
        TimeRanges.intersection(
            List.of(source.ranges(), TimeRanges.of(Comparison.LESS, now), off.complement()));
  }

  @Override
  public void open(long from, long lastFrom, long to) {
    // Each span finds its own place, since it needs points from outside.
  }

  @Override
  public boolean compute(long from, long to, boolean leftOpen) {
    long start = leftOpen ? from - 1 : from;
    long end = leftOpen ? to : Numbers.later(to, 1);
    boolean counts = false;
    double expected = 0;
    double lacking = 0;
    for (int i = counted.firstReaching(start);
        i < counted.size() && counted.get(i).start() < end;
        i++) {
      Range range = counted.get(i);
      long first = Math.max(start, range.start());
      long last = Math.min(end, range.end());
      counts |= first < last;
      if (first == Long.MIN_VALUE) {
        // A range without a start begins with the series.
        Point earliest = points.first(first, last);
        first = earliest == null ? last : earliest.time();
      }
      if (first < last) {
        expected += Line.distance(first, last);
        lacking += lacking(first, last);
      }
    }
    share = expected == 0 ? 0 : (expected - lacking) / expected;
    return counts;
  }

  private double lacking(long start, long end) {
    GapWalk gaps = walk != null && start == position ? walk : standAt(start);
    position = end;
    double sum = 0;
    do {
      if (Math.max(start, holeStart) < Math.min(end, holeEnd)) {
        sum += Line.distance(Math.max(start, holeStart), Math.min(end, holeEnd));
      }
    } while (holeEnd < end && !isLastHole && nextHole(gaps, end));
    return sum;
  }

  private GapWalk standAt(long time) {
    long tolerance = cadence.filter(it -> !it.isOnChange()).map(Cadence::tolerance).orElse(-1L);
    GapWalk gaps = walk != null ? walk : new GapWalk(points, false, tolerance, off);
    walk = gaps;
    Point previous = points.last(Long.MIN_VALUE, time);
    Point first = previous != null ? previous : points.first(time, now);
    isLastHole = first == null;
    holeStart = Long.MIN_VALUE;
    holeEnd = first == null ? now : first.time();
    gaps.seek(holeEnd, now);
    return gaps;
  }

  /** Moves to the next hole, unless none starts before a time. */
  private boolean nextHole(GapWalk gaps, long time) {
    boolean isGap = gaps.nextBefore(time);
    if (!isGap && gaps.reached() >= time) {
      return false;
    }
    isLastHole = !isGap;
    if (cadence.isEmpty()) {
      // Without a step, nobody knows for how long the last point holds.
      holeStart = gaps.reached();
      holeEnd = now;
    } else if (isGap || gaps.isOpenUntil(now)) {
      holeStart = gaps.start() + cadence.get().step();
      holeEnd = gaps.end();
    } else {
      return false;
    }
    return true;
  }

  @Override
  public void write(Known known, int entry) {
    for (int column = 0; column < columns; column++) {
      known.values[column][entry] = Double.doubleToLongBits(share);
    }
  }

  @Override
  public OptionalLong nextContent(long from) {
    int index = counted.firstReaching(from);
    return index == counted.size()
        ? OptionalLong.empty()
        : OptionalLong.of(Math.max(from, counted.get(index).from()));
  }

  @Override
  public OptionalLong lastContent(long from, long to) {
    int index = counted.lastStartingBy(Numbers.later(to, 1));
    long end = index < 0 ? 0 : counted.get(index).end();
    return index < 0 || to < from || end < from
        ? OptionalLong.empty()
        : OptionalLong.of(Math.min(to, end));
  }

  @Override
  public void release() {
    if (walk != null) {
      walk.close();
    }
    walk = null;
  }
}
