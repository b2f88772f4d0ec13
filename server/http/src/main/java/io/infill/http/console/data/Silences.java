package io.infill.http.console.data;

import io.infill.engine.Series;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Finds where series lack readings. A gap lacks the time from one step after a point up to the next
 * point. Time before a series' first point is not missing, nor is the future.
 *
 * <p>The cost does not grow with the points. A short series is read. Of a long one only both ends
 * are, to learn its cadence; its gaps come from the statistics of its pages, which keep their
 * longest distance. If even those are too many, counts of points stand in for them.
 *
 * @param step how often every series should report, if the user knows better than the data
 */
public record Silences(ViewReader reader, OptionalLong step) {
  /** A series with fewer points than this in a span is short. */
  static final int SHORT = 512;

  static final int MOST_GAPS = 2_048;

  /** A cadence is judged from this many points, or from those around a span that has few. */
  private static final int SAMPLE = 65;

  /** Returns how often a series reports in and around a span, unless it has too few points. */
  public Optional<Cadence> cadence(Series series, TickRange span) {
    long[] head = reader.firstTimes(series, span, SHORT);
    return cadence(series, span, head, tail(series, span, head));
  }

  private long[] tail(Series series, TickRange span, long[] head) {
    return head.length < SHORT ? head : reader.lastTimes(series, span, SAMPLE);
  }

  private Optional<Cadence> cadence(Series series, TickRange span, long[] head, long[] tail) {
    if (step.isPresent()) {
      return Optional.of(new Cadence(step.getAsLong(), true));
    } else if (head.length < SAMPLE / 2) {
      TickRange all = reader.clock().all();
      long[] around =
          Stream.of(
                  reader.lastTimes(series, new TickRange(all.from(), span.from()), SAMPLE / 2),
                  head,
                  reader.firstTimes(series, new TickRange(span.to(), all.to()), SAMPLE / 2))
              .flatMapToLong(Arrays::stream)
              .toArray();
      return Cadence.of(around, 0, around.length);
    }
    Cadence early = Cadence.of(head, 0, Math.min(head.length, SAMPLE)).orElseThrow();
    Cadence late = Cadence.of(tail, Math.max(0, tail.length - SAMPLE), tail.length).orElseThrow();
    // If the rate was changed, the slower one raises no false alarm.
    return Optional.of(early.tolerance() >= late.tolerance() ? early : late);
  }

  /** Returns what some series lack together, in each of at most some cells of a span. */
  public Coverage of(List<Series> all, TickRange span, int cells) {
    Coverage coverage = new Coverage(span, cells);
    for (Series series : all) {
      long[] head = reader.firstTimes(series, span, SHORT);
      long[] tail = tail(series, span, head);
      Optional<Cadence> cadence = cadence(series, span, head, tail);
      if (cadence.isPresent()) {
        ends(series, cadence.get(), head, tail, coverage);
        between(series, cadence.get(), head, coverage);
      }
    }
    return coverage;
  }

  /** Adds the gaps that reach into the span from outside, and what is expected of the series. */
  private void ends(Series series, Cadence cadence, long[] head, long[] tail, Coverage coverage) {
    TickRange span = coverage.span();
    long now = Math.min(span.to(), reader.snapshot().now());
    long first = head.length == 0 ? span.to() : head[0];
    // Most series have a point at the very start, and what came before it cannot show.
    boolean startsAtOnce =
        first - span.from() <= Math.min(cadence.step(), span.part(coverage.cells())) / 8;
    OptionalLong before =
        startsAtOnce && head.length > 0 ? OptionalLong.empty() : reader.before(series, span.from());
    if (head.length == 0 && before.isEmpty()) {
      return;
    } else if (head.length > 0 && before.isPresent()) {
      lackIfGap(before.getAsLong(), first, cadence, coverage);
    }
    long last = head.length == 0 ? before.getAsLong() : tail[tail.length - 1];
    // Once a reading is due, the next point tells whether it is late or lost.
    long next =
        span.to() - last <= cadence.step()
            ? span.to()
            : reader.atOrAfter(series, span.to()).orElse(now);
    boolean endsSilent = next - last > cadence.tolerance();
    long end = Math.min(span.to(), Math.max(next, last + 1));
    if (endsSilent) {
      coverage.lack(last + cadence.step(), end);
    }
    coverage.expect(before.isPresent() ? span.from() : first, end, endsSilent);
  }

  private void between(Series series, Cadence cadence, long[] head, Coverage coverage) {
    if (head.length < SHORT) {
      for (int i = 1; i < head.length; i++) {
        lackIfGap(head[i - 1], head[i], cadence, coverage);
      }
      return;
    }
    TickRange span = coverage.span();
    List<TickRange> gaps = reader.gaps(series, span, cadence.tolerance(), MOST_GAPS + 1);
    if (gaps.size() <= MOST_GAPS) {
      gaps.forEach(gap -> lackIfGap(gap.from(), gap.to(), cadence, coverage));
      return;
    }
    long last = head[0];
    for (Bucket bucket : reader.buckets(series, span, span.part(coverage.cells()))) {
      lackIfGap(last, bucket.firstTime(), cadence, coverage);
      last = bucket.lastTime();
      double due = Math.rint((double) (last - bucket.firstTime()) / (double) cadence.step());
      double lacking = cadence.isRegular() ? due - (double) (bucket.count() - 1) : 0;
      coverage.lackSome(bucket.firstTime(), last, lacking > 0 ? lacking / due : 0);
    }
  }

  private static void lackIfGap(long point, long next, Cadence cadence, Coverage coverage) {
    if (next - point > cadence.tolerance()) {
      coverage.lack(point + cadence.step(), next);
    }
  }
}
