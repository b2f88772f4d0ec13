package io.infill.fill.request;

import io.infill.engine.Series;
import io.infill.fill.Condition;
import io.infill.fill.time.TimeRanges;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A condition with its negations pushed down to the leaves, where "unknown" can count as false.
 * Whatever tests only the time is one set of ranges.
 */
public sealed interface Clause {
  Clause negate();

  /** Returns the times at which the clause can hold. */
  TimeRanges ranges();

  /** Returns what is left to test inside {@link #ranges}, if anything. */
  default @Nullable Clause onValues() {
    return this;
  }

  /** Returns the series that it names, some perhaps twice. */
  default Stream<Series> named() {
    return Stream.empty();
  }

  record Time(TimeRanges ranges) implements Clause {
    @Override
    public Clause negate() {
      return new Time(ranges.complement());
    }

    @Override
    public @Nullable Clause onValues() {
      return null;
    }
  }

  /** A test of values. One that needs a value fails without it, negated or not. */
  record Leaf(List<Series> series, Condition.Test test, boolean needsValue, boolean negated)
      implements Clause {
    @Override
    public Clause negate() {
      return new Leaf(series, test, needsValue, !negated);
    }

    @Override
    public TimeRanges ranges() {
      return TimeRanges.ALL;
    }

    @Override
    public Stream<Series> named() {
      return series.stream();
    }
  }

  /** A test of a point against the others of its series. It fails without one, negated or not. */
  record Suspected(Series series, Suspicion suspicion, boolean negated) implements Clause {
    @Override
    public Clause negate() {
      return new Suspected(series, suspicion, !negated);
    }

    @Override
    public TimeRanges ranges() {
      return TimeRanges.ALL;
    }

    @Override
    public Stream<Series> named() {
      return Stream.of(series);
    }
  }

  record Join(boolean all, List<Clause> parts) implements Clause {
    @Override
    public Clause negate() {
      return join(!all, parts.stream().map(Clause::negate).toList());
    }

    @Override
    public TimeRanges ranges() {
      return combine(all, parts.stream().map(Clause::ranges).toList());
    }

    @Override
    public Stream<Series> named() {
      return parts.stream().flatMap(Clause::named);
    }

    @Override
    public Clause onValues() {
      return all
          ? join(true, parts.stream().filter(part -> !(part instanceof Time)).toList())
          : this;
    }
  }

  static Clause join(boolean all, List<Clause> clauses) {
    List<Clause> parts = new ArrayList<>();
    List<TimeRanges> times = new ArrayList<>();
    for (Clause clause : clauses) {
      boolean alike = clause instanceof Join join && join.all() == all;
      for (Clause part : alike ? ((Join) clause).parts() : List.of(clause)) {
        if (part instanceof Time time) {
          times.add(time.ranges());
        } else {
          parts.add(part);
        }
      }
    }
    if (!times.isEmpty() || parts.isEmpty()) {
      parts.add(0, new Time(combine(all, times)));
    }
    return parts.size() == 1 ? parts.get(0) : new Join(all, parts);
  }

  private static TimeRanges combine(boolean all, List<TimeRanges> sets) {
    return all ? TimeRanges.intersection(sets) : TimeRanges.union(sets);
  }
}
