package io.infill.fill.silence;

import io.infill.engine.Series;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * Finds where series lack readings. A gap lacks the time from one step after a point up to the next
 * point. Time before a series' first point is not missing, nor is the future.
 *
 * <p>The cost does not grow with the points. A short series is read. Of a long one only both ends
 * are, to learn its cadence; its gaps come from the statistics of its pages, which keep their
 * longest distance. If even those are too many, counts of points stand in for them.
 *
 * @param declared gives the cadence of a series for which somebody knows better than its points
 */
public record Silences(SeriesTimes times, Function<Series, Optional<Cadence>> declared) {
  /** A series with fewer points than this in a span is short. */
  private static final int SHORT = 512;

  private static final int MOST_GAPS = 2_048;

  /** A span with fewer points than this borrows as many from each side to learn a step. */
  private static final int FEW = StepLearner.END / 2;

  /** Returns how often a series reports in and around a span, unless it has too few points. */
  public Optional<Cadence> cadence(Series series, TickRange span) {
    long[] head = times.first(series, span, SHORT);
    return cadence(series, span, head, tail(series, span, head));
  }

  private long[] tail(Series series, TickRange span, long[] head) {
    return head.length < SHORT ? head : times.last(series, span, StepLearner.END);
  }

  private Optional<Cadence> cadence(Series series, TickRange span, long[] head, long[] tail) {
    return declared.apply(series).or(() -> learn(series, span, head, tail));
  }

  private Optional<Cadence> learn(Series series, TickRange span, long[] head, long[] tail) {
    StepLearner learner = new StepLearner();
    Arrays.stream(head).limit(StepLearner.END).forEach(learner::add);
    Arrays.stream(tail, Math.max(0, tail.length - StepLearner.END), tail.length)
        .forEach(learner::add);
    if (head.length < FEW) {
      Arrays.stream(times.last(series, times.all().before(span.from()), FEW)).forEach(learner::add);
      Arrays.stream(times.first(series, times.all().startingAt(span.to()), FEW))
          .forEach(learner::add);
    }
    return learner.cadence();
  }

  /** Returns what some series lack together, in each of at most some cells of a span. */
  public Coverage of(List<Series> all, TickRange span, int cells) {
    Coverage coverage = new Coverage(span, cells);
    for (Series series : all) {
      long[] head = times.first(series, span, SHORT);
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
    long now = Math.min(span.to(), times.now());
    long first = head.length == 0 ? span.to() : head[0];
    // Most series have a point at the very start, and what came before it cannot show.
    boolean startsAtOnce =
        first - span.from() <= Math.min(cadence.step(), span.part(coverage.cells())) / 8;
    OptionalLong before =
        startsAtOnce && head.length > 0 ? OptionalLong.empty() : times.before(series, span.from());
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
            : times.atOrAfter(series, span.to()).orElse(now);
    boolean endsSilent = cadence.isGap(last, next);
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
    List<TickRange> gaps = times.gaps(series, span, cadence, MOST_GAPS + 1);
    if (gaps.size() <= MOST_GAPS) {
      gaps.forEach(gap -> lackIfGap(gap.from(), gap.to(), cadence, coverage));
      return;
    }
    long last = head[0];
    for (SeriesTimes.Counted window : times.counts(series, span, span.part(coverage.cells()))) {
      lackIfGap(last, window.firstTime(), cadence, coverage);
      last = window.lastTime();
      double due = Math.rint((double) (last - window.firstTime()) / (double) cadence.step());
      double lacking = cadence.isRegular() ? due - (double) (window.count() - 1) : 0;
      coverage.lackSome(window.firstTime(), last, lacking > 0 ? lacking / due : 0);
    }
  }

  private static void lackIfGap(long point, long next, Cadence cadence, Coverage coverage) {
    if (cadence.isGap(point, next)) {
      coverage.lack(point + cadence.step(), next);
    }
  }
}
