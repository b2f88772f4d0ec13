package io.infill.http.console.data;

import io.infill.engine.Series;
import io.infill.fill.silence.TickRange;
import io.infill.fill.time.Cadence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongBinaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A series over a span, at about one bucket a pixel, and the gaps that are wide enough to see.
 *
 * @param width the ticks of a pixel
 * @param isRaw whether each bucket is one point
 * @param buckets in order, with the nearest point on each side of the span, for lines to run to
 */
public record Trace(
    TickRange span,
    long width,
    boolean isRaw,
    Optional<Cadence> cadence,
    List<Bucket> buckets,
    List<Gap> gaps) {
  /**
   * A gap, from point to point.
   *
   * @param isOpenEnded whether no point follows; it then ends now, or with the span
   * @param times where a chart shows fills: where readings were due, but at most one a pixel
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Gap(TickRange span, boolean isOpenEnded, long[] times) {}

  /** Reads a series. */
  public static Trace of(
      ViewReader reader, Series series, TickRange span, int pixels, Optional<Cadence> cadence) {
    long width = reader.clock().rounded(span.part(pixels));
    List<Bucket> points = reader.points(series, span, pixels + 1);
    boolean isRaw = points.size() <= pixels;
    List<Bucket> buckets = new ArrayList<>();
    reader
        .times()
        .before(series, span.from())
        .ifPresent(time -> buckets.addAll(reader.points(series, new TickRange(time, time + 1), 1)));
    buckets.addAll(isRaw ? points : reader.buckets(series, span, width));
    buckets.addAll(reader.points(series, reader.clock().all().startingAt(span.to()), 1));

    Trace trace = new Trace(span, width, isRaw, cadence, buckets, new ArrayList<>());
    LongBinaryOperator expected = reader.task().pulse(series).expectation();
    for (int i = 0; i < buckets.size() && cadence.isPresent(); i++) {
      boolean isLast = i == buckets.size() - 1;
      long start = buckets.get(i).lastTime();
      long next =
          isLast ? Math.min(span.to(), reader.snapshot().now()) : buckets.get(i + 1).firstTime();
      long end = expected.applyAsLong(start, next);
      trace.addIfGap(new TickRange(start, end), isLast || end < next, cadence.get());
    }
    return trace;
  }

  private void addIfGap(TickRange gap, boolean isOpenEnded, Cadence usual) {
    if (!usual.isGap(gap.from(), gap.to()) || (!isRaw && gap.length() <= width)) {
      return;
    }
    long due = Math.max(2, Math.round((double) gap.length() / (double) usual.spacing()));
    long steps = Math.max(2, Math.min(due, gap.length() / width));
    double stride =
        isOpenEnded && steps == due
            ? (double) usual.spacing()
            : (double) gap.length() / (double) steps;
    // One more on each side of the span, so that lines run to its edges.
    long first = Math.max(1, (long) ((double) (span.from() - gap.from()) / stride));
    long last = Math.min(steps - 1, (long) ((double) (span.to() - gap.from()) / stride) + 1);
    long[] times =
        LongStream.rangeClosed(first, last)
            .map(step -> gap.from() + Math.round((double) step * stride))
            .filter(time -> time > gap.from() && time < gap.to())
            .distinct()
            .toArray();
    gaps.add(new Gap(gap, isOpenEnded, times));
  }

  /** Returns the buckets that lie in the span. */
  Stream<Bucket> inside() {
    return buckets.stream()
        .filter(each -> each.firstTime() >= span.from() && each.lastTime() < span.to());
  }

  /** Returns how many points lie in the span. */
  public long count() {
    return inside().mapToLong(Bucket::count).sum();
  }
}
