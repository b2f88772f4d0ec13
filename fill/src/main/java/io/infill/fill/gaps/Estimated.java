package io.infill.fill.gaps;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Select;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Types;
import io.infill.fill.operator.Operator;
import io.infill.fill.ops.Policy;
import io.infill.fill.vector.Vector;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** A plan whose column has been estimated, and the expressions that show the result. */
public record Estimated(Operator plan, Expr value, Expr low, Expr high) {
  /** Returns whether a fill gives cells of a type a band. */
  public static boolean hasBand(Policy policy, DataType type) {
    return type.isNumeric() && policy.method().hasBand();
  }

  /** Returns the columns that a source must give, from those of a typed query. */
  public static List<Select> columns(Select value) {
    return List.of(value, value.low(), value.high());
  }

  /**
   * Estimates the nulls of a column or, for LINEAR, adds the band of the cells that are filled.
   *
   * @param source gives a value and the two ends of its band
   */
  public static Estimated of(
      Types types,
      Operator rows,
      List<Integer> groups,
      int time,
      int column,
      Policy policy,
      Supplier<GroupLookup.Source> source) {
    Expr given = rows.slot(column);
    boolean estimates = policy.method() == Policy.Method.ESTIMATE;
    Operator plan =
        new GroupLookup(
            rows,
            groups,
            time,
            estimates ? Logic.isNull(given) : Logic.isFilled(given),
            Collections.nCopies(3, given.type()),
            source,
            "Estimate #" + column);
    Expr found = plan.slot(rows.width());
    Expr low = plan.slot(rows.width() + 1);
    Expr high = plan.slot(rows.width() + 2);
    if (estimates) {
      return new Estimated(plan, Logic.coalesce(List.of(given, asFilled(found))), low, high);
    }
    // The line may run between other ends than the band's, where a range cuts a window.
    return new Estimated(
        plan,
        given,
        Logic.choose(Comparisons.of(types, Comparison.LESS, given, low), given, low),
        Logic.choose(Comparisons.of(types, Comparison.GREATER, given, high), given, high));
  }

  /** A window that a range leaves empty may have a result as a whole, which then is a fill. */
  private static Expr asFilled(Expr value) {
    return Call.ofVectors(
        "estimate",
        value.type(),
        List.of(value),
        null,
        (in, rows) -> {
          Vector out = Vector.allocate(value.type(), rows);
          for (int row = 0; row < rows; row++) {
            out.set(row, in[0].bits(row), in[0].isNull(row) ? Vector.NULL : Vector.FILLED);
          }
          return out;
        });
  }
}
