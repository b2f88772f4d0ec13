package io.infill.fill.expr;

import io.infill.fill.Condition.Comparison;
import io.infill.fill.vector.Vector;
import org.jspecify.annotations.Nullable;

/** A test of one column that the least and greatest value of a page can rule out unread. */
public interface Sieve {
  /**
   * Returns false only if no value can pass.
   *
   * @param ends the least and the greatest value, which are NaN only if all are
   */
  boolean admits(Vector ends, boolean mayHaveNaN);

  /** Returns whether a null fails the test, from now on. */
  default boolean rejectsNull() {
    return true;
  }

  /** Returns the sieve that a condition is for its first argument, if it is one. */
  static @Nullable Sieve of(Expr condition) {
    if (!(condition instanceof Call call)
        || call.args().isEmpty()
        || !(call.args().get(0) instanceof Slot)) {
      return null;
    } else if (call.detail() instanceof Sieve sieve) {
      return sieve;
    } else if (!(call.detail() instanceof Comparison kind)
        || !(call.args().get(1) instanceof Literal literal)
        || kind == Comparison.NOT_EQUAL
        || literal.value().isNull(0)
        || literal.value().isNaN(0)) {
      return null;
    } else {
      Vector bound = literal.value();
      return (ends, mayHaveNaN) ->
          switch (kind) {
            case LESS, LESS_OR_EQUAL -> Comparisons.holds(kind, ends, 0, bound, 0);
            case GREATER, GREATER_OR_EQUAL -> Comparisons.holds(kind, ends, 1, bound, 0);
            default -> ends.compare(0, bound, 0) <= 0 && ends.compare(1, bound, 0) >= 0;
          };
    }
  }
}
