package io.infill.fill.group;

import io.infill.engine.DataType;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.SortKey;
import io.infill.fill.operator.Operator;
import io.infill.fill.ops.Line;
import io.infill.fill.ops.Numbers;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.Vector;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cuts rows into runs by the values of an expression, and adds to each row the number of its run.
 */
public record Segments(Operator input, String name, Expr control, Supplier<Rule> rules)
    implements Operator {
  /** What becomes of a row. */
  public enum Verdict {
    /** It belongs to no run. */
    SKIP,
    JOIN,
    START
  }

  /** Judges the rows in turn, by their control values. */
  @FunctionalInterface
  public interface Rule {
    Verdict of(Vector control, int row);
  }

  /** A run ends where the next time is more than a gap later. */
  public static Operator sessions(Operator input, Expr time, long gap) {
    return new Segments(
        input,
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
  public static Operator variations(Operator input, Expr value, double delta, boolean skipsNulls) {
    return new Segments(
        input,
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
  public static Operator conditions(Operator input, Expr test, boolean skipsNulls) {
    return new Segments(
        input,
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
  public static Operator counts(Operator input, Expr value, long size, boolean skipsNulls) {
    return new Segments(
        input,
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

  @Override
  public List<DataType> types() {
    return Lists.joined(input.types(), List.of(DataType.INT64));
  }

  @Override
  public List<Operator> inputs() {
    return List.of(input);
  }

  @Override
  public String describe() {
    return "Cut by " + name + ": " + control;
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    Rule rule = rules.get();
    long[] run = {0};
    return input
        .open(context, control.reads(needed.get(0, input.width())))
        .map(
            rows -> {
              Vector values = control.eval(rows);
              long[] numbers = new long[rows.size()];
              int[] kept = new int[rows.size()];
              int count = 0;
              for (int row = 0; row < kept.length; row++) {
                Verdict verdict = rule.of(values, row);
                run[0] += verdict == Verdict.START ? 1 : 0;
                numbers[row] = run[0];
                kept[count] = row;
                count += verdict == Verdict.SKIP ? 0 : 1;
              }
              return rows.with(Vector.of(DataType.INT64, numbers)).select(kept, count);
            });
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    return SortKey.implies(SortKey.ascending(List.of(slot(input.width()))), keys) ? this : null;
  }
}
