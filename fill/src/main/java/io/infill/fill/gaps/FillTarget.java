package io.infill.fill.gaps;

import io.infill.fill.ops.Policy;
import org.jspecify.annotations.Nullable;

/**
 * A column and what its nulls get.
 *
 * @param next where the rows hold its next value and then that value's time, if they do; else -1
 * @param off when it is known to be off; only lowering can tell
 */
public record FillTarget(int column, Policy policy, int next, @Nullable Barriers off) {
  public FillTarget(int column, Policy policy, int next) {
    this(column, policy, next, null);
  }

  public FillTarget(int column, Policy policy) {
    this(column, policy, -1);
  }
}
