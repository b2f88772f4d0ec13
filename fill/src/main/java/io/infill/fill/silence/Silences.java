package io.infill.fill.silence;

import io.infill.engine.Series;
import io.infill.fill.time.Cadence;
import io.infill.fill.time.TimeRanges;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * Finds where series lack readings. A gap lacks the time from one step after a point up to the next
 * point. Time before a series' first point is not missing, nor is the future or time that is off.
 *
 * <p>The cost does not grow with the points. A short series is read. Of a long one only both ends
 * are; its gaps come from the statistics of its pages, which keep their longest distance. If even
 * those are too many, counts of points stand in for them.
 *
 * @param given a cadence for all series, in place of their own
 */
public record Silences(SeriesTimes times, Function<Series, Pulse> pulses, Optional<Cadence> given) {
  /** A series with fewer points than this in a span is short. */
  private static final int SHORT = 512;

  private static final int MOST_GAPS = 2_048;

  /** Returns how often a series reports, unless that is unknown or it is sent on change. */
  public Optional<Cadence> cadence(Series series) {
    return given.or(() -> pulses.apply(series).cadence()).filter(it -> !it.isOnChange());
  }

  /** Returns what some series lack together, in each of at most some cells of a span. */
  public Coverage of(List<Series> all, TickRange span, int cells) {
    Coverage coverage = new Coverage(span, cells);
    TickRange past = span.before(Math.min(span.to(), times.now()));
    for (Series series : past.length() > 0 ? all : List.<Series>of()) {
      Pulse pulse = pulses.apply(series);
      given
          .or(pulse::cadence)
          .ifPresent(
              cadence -> new Tally(times, series, cadence, pulse.off(), past, coverage).add());
    }
    return coverage;
  }

  /** Adds one series to a coverage, for the part of its span that has passed. */
  private record Tally(
      SeriesTimes times,
      Series series,
      Cadence cadence,
      TimeRanges off,
      TickRange span,
      Coverage coverage) {
    void add() {
      long[] head = times.first(series, span, SHORT);
      ends(head);
      between(head);
    }

    /** Adds the gaps that reach into the span from outside, and what is expected of the series. */
    private void ends(long[] head) {
      long first = head.length == 0 ? span.to() : head[0];
      // Most series have a point at the very start, and what came before it cannot show.
      boolean startsAtOnce =
          first - span.from() <= Math.min(cadence.step(), span.part(coverage.cells())) / 8;
      OptionalLong before =
          startsAtOnce && head.length > 0
              ? OptionalLong.empty()
              : times.before(series, span.from());
      if (head.length == 0 && before.isEmpty()) {
        return;
      } else if (head.length > 0 && before.isPresent()) {
        lackIfGap(before.getAsLong(), first);
      }
      long last =
          head.length == 0
              ? before.getAsLong()
              : head.length < SHORT
                  ? head[head.length - 1]
                  : times.before(series, span.to()).orElseThrow();
      // Once a reading is due, the next point tells whether it is late or lost.
      if (span.to() - last > cadence.step()) {
        lackIfGap(
            last, Math.min(times.now(), times.atOrAfter(series, span.to()).orElse(Long.MAX_VALUE)));
      }
      TimeRanges begun =
          TimeRanges.between(before.isPresent() ? span.from() : first, span.to() - 1);
      for (TimeRanges.Range on : TimeRanges.intersection(List.of(begun, off.complement())).list()) {
        coverage.expect(on.from(), on.to() + 1);
      }
      coverage.count(cadence.isSilent(last, span.to() - 1) && !off.contains(span.to() - 1));
    }

    private void between(long[] head) {
      if (head.length < SHORT) {
        for (int i = 1; i < head.length; i++) {
          lackIfGap(head[i - 1], head[i]);
        }
        return;
      }
      List<TickRange> gaps = times.gaps(series, span, cadence, MOST_GAPS + 1);
      if (gaps.size() <= MOST_GAPS) {
        gaps.forEach(gap -> lackIfGap(gap.from(), gap.to()));
        return;
      }
      long last = head[0];
      for (SeriesTimes.Counted window : times.counts(series, span, span.part(coverage.cells()))) {
        lackIfGap(last, window.firstTime());
        last = window.lastTime();
        double due = Math.rint((double) (last - window.firstTime()) / (double) cadence.step());
        double lacking = cadence.isRegular() ? due - (double) (window.count() - 1) : 0;
        coverage.lackSome(window.firstTime(), last, lacking > 0 ? lacking / due : 0);
      }
    }

    private void lackIfGap(long point, long next) {
      long end = Pulse.expectedUntil(off, point, next);
      if (cadence.isGap(point, end)) {
        coverage.lack(point + cadence.step(), Math.min(end, span.to()));
      }
    }
  }
}
