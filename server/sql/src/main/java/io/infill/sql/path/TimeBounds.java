package io.infill.sql.path;

import static io.infill.fill.run.Refusals.invalid;

import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import java.util.OptionalLong;

/** The tightest times that a condition writes as its lower and upper bound. */
final class TimeBounds {
  private OptionalLong lower = OptionalLong.empty();
  private OptionalLong upper = OptionalLong.empty();

  /** Reads the comparisons that AND joins. */
  TimeBounds(Where.Bound where) {
    for (Expr part : Logic.conjuncts(where.test())) {
      Comparison kind = Comparisons.kindOf(part);
      if (kind != null
          && kind != Comparison.NOT_EQUAL
          && part.args().get(0).isSlot(0)
          && part.args().get(1) instanceof Literal bound) {
        add(kind, bound.value().isReal() ? (long) bound.value().real(0) : bound.value().bits(0));
      }
    }
  }

  private void add(Comparison comparison, long time) {
    if (comparison != Comparison.LESS && comparison != Comparison.LESS_OR_EQUAL) {
      lower = OptionalLong.of(Math.max(time, lower.orElse(time)));
    }
    if (comparison != Comparison.GREATER && comparison != Comparison.GREATER_OR_EQUAL) {
      upper = OptionalLong.of(Math.min(time, upper.orElse(time)));
    }
  }

  void requireOrdered(String clause) {
    if (hasBoth() && lower.getAsLong() > upper.getAsLong()) {
      throw invalid(
          "The range of %s is reversed: its start %s is after its end %s"
              .formatted(clause, lower.getAsLong(), upper.getAsLong()));
    }
  }

  boolean hasBoth() {
    return lower.isPresent() && upper.isPresent();
  }
}
