package io.infill.fill.plan;

import io.infill.engine.DataType;
import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bindings;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Late;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.math.Numbers;
import io.infill.fill.request.Shape;
import io.infill.fill.window.WindowGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.BiFunction;

/**
 * A condition, seen as bounds on the time in a column. Which times those are may depend on
 * parameters, so only a run can tell, and what is made from them is {@link Late}.
 *
 * @param time the column, or -1 if the rows have none that a condition could bound
 */
public record TimeBounds(Expr condition, int time) {
  public static TimeBounds between(long from, long to) {
    return new TimeBounds(Comparisons.between(new Slot(0, DataType.TIMESTAMP), from, to), 0);
  }

  /** Returns the times at which it can hold. */
  public Condition times(Bindings run) {
    return TimeFilter.of(run.bind(condition), time).times();
  }

  /** Returns the same, for a clause that takes no other test of the time. */
  public Condition exact(Bindings run, String clause) {
    TimeFilter parted = TimeFilter.of(run.bind(condition), time);
    if (!parted.isExact()) {
      throw Refusals.invalid(
          clause
              + " takes only comparisons of the time with constants, and at most 200,000 instants");
    }
    return parted.times();
  }

  /** Refuses a lower bound that is written after the upper, and returns whether both are there. */
  public boolean requireOrdered(Bindings run, String clause) {
    LongSummaryStatistics lower = new LongSummaryStatistics();
    LongSummaryStatistics upper = new LongSummaryStatistics();
    for (Expr part : Logic.conjuncts(run.bind(condition))) {
      Comparison kind = Comparisons.kindOf(part);
      if (kind != null
          && kind != Comparison.NOT_EQUAL
          && part.args().get(0).isSlot(time)
          && part.args().get(1) instanceof Literal bound) {
        long ticks = bound.value().isReal() ? (long) bound.value().real(0) : bound.value().bits(0);
        if (kind != Comparison.LESS && kind != Comparison.LESS_OR_EQUAL) {
          lower.accept(ticks);
        }
        if (kind != Comparison.GREATER && kind != Comparison.GREATER_OR_EQUAL) {
          upper.accept(ticks);
        }
      }
    }
    if (lower.getMax() > upper.getMin()) {
      throw Refusals.invalid(
          "The range of %s is reversed: its start %s is after its end %s"
              .formatted(clause, lower.getMax(), upper.getMin()));
    }
    return lower.getCount() > 0 && upper.getCount() > 0;
  }

  /** Returns the condition at any time. */
  public Expr unbounded() {
    return rebounded("unbounded", 0, (run, times) -> new long[] {Long.MIN_VALUE, Long.MAX_VALUE});
  }

  /** Returns the condition with each range longer by two unsigned distances. */
  public Expr widened(long before, long after) {
    return rebounded(
        "widened",
        List.of(before, after),
        (run, times) -> {
          Arrays.setAll(
              times,
              i -> i % 2 == 0 ? Numbers.earlier(times[i], before) : Numbers.later(times[i], after));
          return times;
        });
  }

  /** Returns the condition at the times of the history that an estimate reads. */
  public Expr inHistory() {
    return rebounded("history", 0, (run, times) -> new long[] {run.from(), run.to()});
  }

  /** Returns the condition at the times of some windows. */
  public Expr inWindows(Shape.Numbered windows) {
    Expr inside =
        new Late(
            "windows",
            DataType.BOOLEAN,
            List.of(new Slot(time, DataType.TIMESTAMP)),
            windows,
            (run, args) -> {
              Shape.Numbered known = of(windows, run);
              WindowGrid grid = WindowGrid.of(known, run.context().precision());
              return known.first() > known.last()
                  ? Literal.FALSE
                  : Comparisons.between(
                      args.get(0),
                      grid.from(known.first()),
                      grid.horizon(known.last(), known.after()));
            });
    return Logic.and(windows.purpose() == Shape.Purpose.HISTORY ? unbounded() : condition, inside);
  }

  /** Returns some windows as a run has them: those of a history are the ones that overlap it. */
  public static Shape.Numbered of(Shape.Numbered windows, Bindings run) {
    if (windows.purpose() != Shape.Purpose.HISTORY) {
      return windows;
    }
    WindowGrid all = WindowGrid.of(windows, run.context().precision());
    long last =
        run.to() == Long.MIN_VALUE ? all.first : Math.min(all.last, all.lastStartingBy(run.to()));
    return new Shape.Numbered(
        windows.windows(),
        windows.purpose(),
        Math.max(all.first, all.firstReaching(run.from())),
        last,
        0);
  }

  /** Returns the test, on other rows, of whether a time is one at which it can hold. */
  public Expr admits(Expr other) {
    return new Late(
        "within",
        DataType.BOOLEAN,
        List.of(other),
        this,
        (run, args) -> TimeFilter.within(args.get(0), times(run).timeRanges()));
  }

  private Expr rebounded(String name, Object detail, BiFunction<Bindings, long[], long[]> ranges) {
    if (time < 0) {
      return condition;
    }
    return new Late(
        name,
        DataType.BOOLEAN,
        List.of(new Slot(time, DataType.TIMESTAMP), condition),
        detail,
        (run, args) -> {
          TimeFilter parted = TimeFilter.of(args.get(1), ((Slot) args.get(0)).index());
          long[] times = ranges.apply(run, parted.times().timeRanges());
          List<Expr> each = new ArrayList<>();
          for (int i = 0; i < times.length; i += 2) {
            if (times[i] == Long.MIN_VALUE && times[i + 1] == Long.MAX_VALUE) {
              return parted.rest();
            }
            each.add(Comparisons.between(args.get(0), times[i], times[i + 1]));
          }
          return Logic.and(parted.rest(), Logic.or(each));
        });
  }
}
