package io.infill.fill.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.Plan.AddEstimate;
import io.infill.fill.vector.Vector;
import java.util.List;

/** A plan whose column has been estimated, and the expressions that show the result. */
public record Estimated(Plan plan, Expr value, Expr low, Expr high, Expr method) {
  /** Returns a column that has no band, and whose filled cells a policy made. */
  public static Estimated plain(Plan plan, Expr value, Policy policy) {
    Expr none = Literal.nullOf(value.type());
    return new Estimated(plan, value, none, none, methodOf(value, policy.method()));
  }

  /** Returns the name of a method where a value is filled. */
  public static Expr methodOf(Expr value, Policy.Method method) {
    if (method == Policy.Method.NONE) {
      return Literal.nullOf(DataType.TEXT);
    }
    Vector name = Vector.allocate(DataType.TEXT, 1);
    name.setText(0, method.label().getBytes(UTF_8), Vector.STORED);
    return Logic.choose(
        Logic.isFilled(value), Literal.of(name.cell(0)), Literal.nullOf(DataType.TEXT));
  }

  /** Returns what fill_low, fill_high or fill_method gives. */
  public Expr shownBy(String function) {
    return function.equals("fill_low") ? low : function.equals("fill_high") ? high : method;
  }

  /** Returns whether a fill gives cells of a type a band. */
  public static boolean hasBand(Policy policy, DataType type) {
    return type.isNumeric() && policy.method().hasBand();
  }

  /** Estimates the nulls of a column or, for LINEAR, adds the band of the cells that are filled. */
  public static Estimated of(
      Plan rows, List<Integer> groups, int time, int column, Policy policy, History history) {
    Expr given = rows.slot(column);
    boolean estimates = policy.method() == Policy.Method.ESTIMATE;
    Plan plan = new AddEstimate(rows, groups, time, column, policy, history);
    Expr found = plan.slot(rows.width());
    Expr low = plan.slot(rows.width() + 1);
    Expr high = plan.slot(rows.width() + 2);
    if (estimates) {
      // A window that a range leaves empty may have a result as a whole, which names no method.
      Expr value = Logic.coalesce(List.of(given, asFilled(found)));
      Expr method =
          Logic.coalesce(List.of(plan.slot(rows.width() + 3), methodOf(value, policy.method())));
      return new Estimated(plan, value, low, high, method);
    }
    // The line may run between other ends than the band's, where a range cuts a window.
    return new Estimated(
        plan,
        given,
        Logic.choose(Comparisons.of(Comparison.LESS, given, low), given, low),
        Logic.choose(Comparisons.of(Comparison.GREATER, given, high), given, high),
        methodOf(given, policy.method()));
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
