package io.infill.fill.request;

import io.infill.engine.DataType;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.Policy.Method;
import io.infill.fill.time.Grid;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link io.infill.fill.Fill}: one policy for every type, or else one for each. */
public record Policies(
    Policy policy, @Nullable Map<DataType, Policies> byType, @Nullable CalendarReach calendar) {
  private static final Policy PREVIOUS = Policy.of(Method.PREVIOUS);

  /** Returns what cells of a type get: nothing if the fill does not suit it. */
  public Policy forType(DataType type, boolean atInstants) {
    Policies chosen = of(type);
    if (chosen == null) {
      return atInstants ? PREVIOUS : Policy.NONE;
    }
    return chosen.policy.suits(type) ? chosen.policy : Policy.NONE;
  }

  /** Returns what cells of a type get in windows that follow the calendar of a grid. */
  public Policy forType(DataType type, Grid grid) {
    Policies chosen = of(type);
    Policy fixed = forType(type, false);
    return chosen == null || chosen.calendar == null || !fixed.usesNeighbours()
        ? fixed
        : chosen.calendar.on(grid, fixed);
  }

  private @Nullable Policies of(DataType type) {
    return byType == null ? this : byType.getOrDefault(type, byType.get(type.storage()));
  }

  public boolean isNone() {
    return byType == null && policy.method() == Method.NONE;
  }
}
