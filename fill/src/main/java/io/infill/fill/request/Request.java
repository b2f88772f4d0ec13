package io.infill.fill.request;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Condition;
import io.infill.fill.Fill;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** A {@link io.infill.fill.Query} as the planner sees it. */
public record Request(
    List<Selection> columns,
    Shape shape,
    Clause condition,
    Policies fill,
    boolean descending,
    long offset,
    long limit) {
  /** Asks for all that some columns have stored. */
  public static Request of(List<Selection> columns) {
    return new Request(
        columns,
        new Shape.Stored(),
        Fronts.inner(Condition.always()),
        Fronts.inner(Fill.none()),
        false,
        0,
        Long.MAX_VALUE);
  }

  public Request selecting(List<Selection> others) {
    return new Request(others, shape, condition, fill, descending, offset, limit);
  }

  /** Returns the request with each column's series replaced by another of its type. */
  public Request mapSeries(UnaryOperator<Series> change) {
    Selection[] others = new Selection[columns.size()];
    Arrays.setAll(others, i -> columns.get(i).of(change.apply(columns.get(i).series())));
    return selecting(List.of(others));
  }

  public Request where(Condition added) {
    Clause clause = Fronts.inner(added);
    return clause instanceof Clause.Time time && time.ranges().isAll() ? this : where(clause);
  }

  /** Returns the types of its rows as an operator gives them: the time, then the columns. */
  public List<DataType> types() {
    DataType[] types = new DataType[1 + columns.size()];
    Arrays.setAll(types, this::type);
    return List.of(types);
  }

  public DataType type(int column) {
    return column > 0
        ? columns.get(column - 1).type()
        : shape instanceof Shape.Numbered ? DataType.INT64 : DataType.TIMESTAMP;
  }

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

  public Request ordered(boolean latestFirst) {
    return new Request(columns, shape, condition, fill, latestFirst, offset, limit);
  }

  public Request paged(long skipped, long most) {
    return new Request(columns, shape, condition, fill, descending, skipped, most);
  }
}
