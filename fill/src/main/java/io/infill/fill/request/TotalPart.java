package io.infill.fill.request;

import io.infill.fill.ops.FillLane.View;
import io.infill.fill.ops.Policy;

/**
 * What is asked of a total that crosses gaps by the estimate. Each is a DOUBLE, and those of
 * several series pool as their totals do.
 */
public enum TotalPart {
  TOTAL,
  /** 1 if a gap touches the range, else 0. */
  TOUCHED,
  /** 1 if an estimate that did not fall back crosses some gap, else 0. */
  ESTIMATED,
  /** The lower end of the band: the total itself if nothing is in doubt, and NaN if unknown. */
  LEAST,
  /** The upper end. */
  MOST;

  /** Returns the part that a view shows of a total which a gap touches. */
  public static TotalPart of(View view) {
    return switch (view) {
      case LOW -> LEAST;
      case HIGH -> MOST;
      case METHOD -> ESTIMATED;
      default -> TOUCHED;
    };
  }

  /** Returns what fill_method() says of such a total, from its part {@link #ESTIMATED}. */
  public static String method(double estimated) {
    return (estimated > 0 ? Policy.Method.ESTIMATE : Policy.Method.LINEAR).label();
  }
}
