package io.infill.fill.request;

import java.util.List;

/** A {@link io.infill.fill.Query} as the planner sees it. */
public record Request(
    List<Selection> columns,
    Shape shape,
    Clause condition,
    Policies fill,
    boolean descending,
    long offset,
    long limit) {
  /** Returns whether the result is one row of aggregates. */
  public boolean isTotals() {
    return shape instanceof Shape.Stored && !columns.isEmpty() && columns.get(0).measure() != null;
  }

  public Request shaped(Shape rows) {
    return new Request(columns, rows, condition, fill, descending, offset, limit);
  }

  public Request where(Clause added) {
    Clause both = Clause.join(true, List.of(condition, added));
    return new Request(columns, shape, both, fill, descending, offset, limit);
  }

  public Request filled(Policies policies) {
    return new Request(columns, shape, condition, policies, descending, offset, limit);
  }

  public Request reversed() {
    return new Request(columns, shape, condition, fill, true, offset, limit);
  }

  public Request paged(long skipped, long most) {
    return new Request(columns, shape, condition, fill, descending, skipped, most);
  }
}
