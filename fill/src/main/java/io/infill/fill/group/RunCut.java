package io.infill.fill.group;

import io.infill.fill.expr.Expr;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.vector.Vector;
import java.util.function.Supplier;

/** How rows are cut into runs, by the values of an expression. */
public record RunCut(String name, Expr control, Supplier<Judge> judges) {
  /** What becomes of a row. */
  public enum Verdict {
    /** It belongs to no run. */
    SKIP,
    JOIN,
    START
  }

  /** Judges the rows in turn, by their control values. */
  @FunctionalInterface
  public interface Judge {
    Verdict of(Vector control, int row);
  }

  /** A run ends where the next time is more than a gap later. */
  public static RunCut sessions(Expr time, long gap) {
    return new RunCut(
        "session",
        time,
        () -> {
          long[] last = {0};
          return (times, row) -> {
            boolean near = Numbers.atMost(times.bits(row) - last[0], gap);
            last[0] = times.bits(row);
            return near ? Verdict.JOIN : Verdict.START;
          };
        });
  }

  /** A run holds the values within a distance of its first. Nulls are skipped, or else alike. */
  public static RunCut variations(Expr value, double delta, boolean skipsNulls) {
    return new RunCut(
        "variation",
        value,
        () -> {
          Vector base = Vector.constant(value.type());
          return (values, row) -> {
            if (skipsNulls && values.isNull(row)) {
              return Verdict.SKIP;
            } else if (base.same(0, values, row)
                || (delta > 0
                    && !base.isNull(0)
                    && !values.isNull(row)
                    && distance(base, values, row) <= delta)) {
              return Verdict.JOIN;
            }
            base.set(0, values, row);
            return Verdict.START;
          };
        });
  }

  private static double distance(Vector base, Vector values, int row) {
    return base.isReal()
        ? Math.abs(base.real(0) - values.real(row))
        : Line.distance(
            Math.min(base.bits(0), values.bits(row)), Math.max(base.bits(0), values.bits(row)));
  }

  /** A run holds consecutive rows that meet a condition. A null is skipped, or else ends it. */
  public static RunCut conditions(Expr test, boolean skipsNulls) {
    return new RunCut(
        "condition",
        test,
        () -> {
          boolean[] open = {false};
          return (holds, row) -> {
            boolean was = open[0];
            open[0] = holds.isTrue(row) || (was && skipsNulls && holds.isNull(row));
            return !holds.isTrue(row) ? Verdict.SKIP : was ? Verdict.JOIN : Verdict.START;
          };
        });
  }

  /** A run holds so many rows; those with a null may be skipped. */
  public static RunCut counts(Expr value, long size, boolean skipsNulls) {
    return new RunCut(
        "count",
        value,
        () -> {
          long[] seen = {0};
          return (values, row) ->
              skipsNulls && values.isNull(row)
                  ? Verdict.SKIP
                  : seen[0]++ % size == 0 ? Verdict.START : Verdict.JOIN;
        });
  }

  public RunCut on(Expr other) {
    return new RunCut(name, other, judges);
  }
}
