package io.infill.fill.request;

import io.infill.fill.Step;
import io.infill.fill.ops.Policy;
import io.infill.fill.time.Grid;
import org.jspecify.annotations.Nullable;

/** The ranges of a fill as lengths on a calendar. One that is null stays as the policy has it. */
public record CalendarReach(@Nullable Step before, @Nullable Step after, @Nullable Step maxGap) {
  /** Returns a policy whose ranges are measured on a grid, from each cell. */
  Policy on(Grid grid, Policy fixed) {
    return fixed.varying(
        (time, previousTime) -> {
          Policy there = fixed;
          if (before != null || after != null) {
            there =
                there.within(
                    before == null ? fixed.reachBefore(0) : grid.distance(time, before, true),
                    after == null ? fixed.reachAfter(0) : grid.distance(time, after, false));
          }
          return maxGap == null ? there : there.maxGap(grid.distance(previousTime, maxGap, false));
        });
  }
}
