package io.infill.fill.backtest;

import io.infill.fill.math.Arc;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.silence.Pulse;
import io.infill.fill.time.Cadence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.LongBinaryOperator;

/**
 * What a backtest must know of a series: its usual spacing, its gaps, and places spread over it.
 */
final class SeriesSurvey {
  /** How many places and gaps are kept. */
  static final int SAMPLE = 600;

  /** A series of degrees passes through north at least this often. */
  private static final int LEAST_PASSES = 3;

  /** The time between two consecutive points. */
  record Hole(long start, long end) {
    double length() {
      return Line.distance(start, end);
    }
  }

  /** An even sample of a stream. */
  private static final class Reservoir {
    final List<Hole> kept = new ArrayList<>();
    long seen;

    /** Seeded, so that a backtest repeats. */
    private final SplittableRandom random = new SplittableRandom(SAMPLE);

    void offer(long start, long end) {
      if (seen++ < SAMPLE) {
        kept.add(new Hole(start, end));
      } else if (random.nextLong(seen) < SAMPLE) {
        kept.set(random.nextInt(SAMPLE), new Hole(start, end));
      }
    }
  }

  private interface Pairs {
    void accept(long start, long startBits, long end, long endBits);
  }

  final double spacing;

  /** From the first point to the last. */
  final double extent;

  private final PointSource source;
  private final Reservoir pairs = new Reservoir();
  private final Reservoir gaps = new Reservoir();

  private boolean withinCircle;
  private long passes;
  private long halfTurns;

  /** Reads the series twice, telling how much of that is done. */
  SeriesSurvey(PointSource source, DoubleConsumer progress) {
    this.source = source;
    PointSource.Point first = source.first(Long.MIN_VALUE, Long.MAX_VALUE);
    PointSource.Point last = source.last(Long.MIN_VALUE, Long.MAX_VALUE);
    long origin = first == null ? 0 : first.time();
    extent = last == null ? 0 : Line.distance(origin, last.time());

    withinCircle = source.series().type().isNumeric();
    forEachPair(origin, share -> progress.accept(share / 2), this::notice);
    Pulse pulse = new Pulse(source.run(), source.series());
    Cadence cadence = pulse.cadenceOrNone();
    LongBinaryOperator expected = pulse.expectation();
    spacing =
        (cadence.isOnChange() ? pulse.learned() : Optional.of(cadence))
            .map(found -> (double) found.spacing())
            .orElse(extent);
    forEachPair(
        origin,
        share -> progress.accept((1 + share) / 2),
        (start, startBits, end, endBits) -> {
          if (cadence.isGap(start, end) && expected.applyAsLong(start, end) == end) {
            gaps.offer(start, end);
          }
        });
  }

  private void notice(long start, long startBits, long end, long endBits) {
    pairs.offer(start, end);

    if (withinCircle) {
      double from = Numbers.toDouble(source.series().type(), startBits);
      double to = Numbers.toDouble(source.series().type(), endBits);
      withinCircle = !(Math.min(from, to) < 0 || Math.max(from, to) > Arc.DEGREES);
      double turns = Math.abs(to - from) / Arc.DEGREES;
      passes += turns > 0.75 ? 1 : 0;
      halfTurns += turns > 0.5 && turns <= 0.75 ? 1 : 0;
    }
  }

  private void forEachPair(long origin, DoubleConsumer progress, Pairs action) {
    boolean hasBits = !source.series().type().isBytes();
    PointScan scan = new PointScan(source, false);
    scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
    long time = origin;
    long bits = 0;
    while (scan.hasPoints()) {
      for (; scan.start < scan.end; scan.start++) {
        long next = scan.points.times[scan.start];
        long nextBits = hasBits ? scan.points.values[scan.start] : 0;
        if (next != origin) {
          action.accept(time, bits, next, nextBits);
        }
        time = next;
        bits = nextBits;
      }
      progress.accept(extent == 0 ? 1 : Line.distance(origin, time) / extent);
    }
  }

  long points() {
    return pairs.seen > 0 || source.first(Long.MIN_VALUE, Long.MAX_VALUE) != null
        ? pairs.seen + 1
        : 0;
  }

  long gapCount() {
    return gaps.seen;
  }

  List<Hole> gaps() {
    return gaps.kept;
  }

  /** Returns the times of some points, in order. */
  long[] places() {
    return pairs.kept.stream().mapToLong(Hole::start).sorted().toArray();
  }

  /** Returns whether the values lie in [0, 360], and their long leaps are mostly short arcs. */
  boolean isDegrees() {
    return withinCircle && passes >= LEAST_PASSES && passes > halfTurns;
  }
}
