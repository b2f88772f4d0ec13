package io.infill.fill.expr;

import io.infill.engine.DataType;
import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition, parted into the times at which it can hold and what is left to test at those.
 *
 * @param times names no series
 */
public record TimeFilter(Condition times, Expr rest) {
  public static final TimeFilter NONE = new TimeFilter(Condition.always(), Literal.TRUE);

  /** A longer list of times gives only its first and last as a range, and is tested in each row. */
  public static final int MOST_INSTANTS = 200_000;

  private static final Condition NEVER = Condition.always().not();

  /** Parts a condition on rows that have their time in a column. */
  public static TimeFilter of(Expr condition, int time) {
    if (condition instanceof Literal literal) {
      return literal.value().isTrue(0) ? NONE : new TimeFilter(NEVER, Literal.TRUE);
    } else if (condition.isCall("AND") || condition.isCall("OR")) {
      return join(condition, time);
    }
    boolean negated = condition.isCall("NOT");
    Expr test = negated ? condition.args().get(0) : condition;
    if (test instanceof Call call && !call.args().isEmpty() && call.args().get(0).isSlot(time)) {
      Condition exact = exact(call, negated);
      if (exact != null) {
        return new TimeFilter(negated ? exact.not() : exact, Literal.TRUE);
      } else if (!negated && call.detail() instanceof Members members) {
        long[] times = members.integers();
        return new TimeFilter(Condition.timeBetween(times[0], times[times.length - 1]), condition);
      }
    }
    return new TimeFilter(Condition.always(), condition);
  }

  private static @Nullable Condition exact(Call test, boolean negated) {
    if (test.detail() instanceof Comparison kind && test.args().get(1) instanceof Literal bound) {
      Vector value = bound.value();
      Vector whole = value.isReal() ? Vector.constant(DataType.INT64, (long) value.real(0)) : value;
      return value.isNull(0) || whole.compare(0, value, 0) != 0
          ? null
          : Condition.time(kind, whole.bits(0));
    } else if (test.detail() instanceof Members members && !(negated && members.hasNull())) {
      long[] times = members.integers();
      return times.length > MOST_INSTANTS
          ? null
          : Condition.anyOf(
              Arrays.stream(times).mapToObj(each -> Condition.timeBetween(each, each)).toList());
    }
    return null;
  }

  private static TimeFilter join(Expr condition, int time) {
    boolean all = condition.isCall("AND");
    List<Condition> times = new ArrayList<>();
    List<Expr> rest = new ArrayList<>();
    for (Expr arg : condition.args()) {
      TimeFilter part = of(arg, time);
      times.add(part.times);
      if (!part.isExact()) {
        rest.add(part.rest);
      }
    }
    return all
        ? new TimeFilter(Condition.allOf(times), Logic.and(rest))
        : new TimeFilter(Condition.anyOf(times), rest.isEmpty() ? Literal.TRUE : condition);
  }

  /** Returns the test of whether a time lies in some ranges, given as from, to, from, to… */
  public static Expr within(Expr time, long[] ranges) {
    return Call.ofCells(
        "within",
        DataType.BOOLEAN,
        List.of(time),
        ranges,
        (in, row, out) -> {
          int place = Arrays.binarySearch(ranges, in[0].bits(row));
          out.set(row, place >= 0 || place % 2 == 0 ? 1 : 0);
        });
  }

  /** Returns whether the times are the whole condition. */
  public boolean isExact() {
    return rest.equals(Literal.TRUE);
  }
}
