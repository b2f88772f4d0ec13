package io.infill.fill.join;

import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Expr;
import io.infill.fill.math.Numbers;

/**
 * The test of times in an as-of join.
 *
 * @param test how the left time stands to the right one
 * @param tolerance how far apart they may be, unsigned
 */
public record AsOf(Expr leftTime, Expr rightTime, Comparison test, long tolerance) {
  boolean looksBack() {
    return test == Comparison.GREATER || test == Comparison.GREATER_OR_EQUAL;
  }

  private boolean isStrict() {
    return test == Comparison.GREATER || test == Comparison.LESS;
  }

  /** Returns whether any right time can match a left one. */
  boolean canMatch(long time) {
    return !isStrict()
        || (tolerance != 0 && time != (looksBack() ? Long.MIN_VALUE : Long.MAX_VALUE));
  }

  /** Returns the earliest right time that can match. */
  long from(long time) {
    return looksBack() ? Numbers.earlier(time, tolerance) : time + (isStrict() ? 1 : 0);
  }

  /** Returns the latest. */
  long to(long time) {
    return looksBack() ? time - (isStrict() ? 1 : 0) : Numbers.later(time, tolerance);
  }
}
