package io.infill.fill.request;

import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A {@link io.infill.fill.Query} as the planner sees it. */
public record Request(
    List<Selection> columns,
    Shape shape,
    Clause condition,
    Policies fill,
    boolean descending,
    long offset,
    long limit,
    boolean counted,
    @Nullable Duration timeout,
    BooleanSupplier cancelled) {
  /** Returns whether the result is one row of aggregates. */
  public boolean isTotals() {
    return shape instanceof Shape.Stored && !columns.isEmpty() && columns.get(0).measure() != null;
  }
}
