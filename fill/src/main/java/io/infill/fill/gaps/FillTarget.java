package io.infill.fill.gaps;

import io.infill.fill.ops.Policy;

/**
 * A column and what its nulls get.
 *
 * @param next where the rows hold its next value and then that value's time, if they do; else -1
 */
public record FillTarget(int column, Policy policy, int next) {
  public FillTarget(int column, Policy policy) {
    this(column, policy, -1);
  }
}
