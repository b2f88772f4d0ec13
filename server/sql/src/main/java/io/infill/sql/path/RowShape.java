package io.infill.sql.path;

import io.infill.fill.Query;
import io.infill.fill.request.Shape;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Which rows a query on paths has.
 *
 * @param shape gives a typed query those rows
 * @param count how many each device has, or -1 if that depends on its data
 * @param windows their grid, if they are windows
 */
record RowShape(
    Kind kind, UnaryOperator<Query> shape, long count, Shape.@Nullable Windowed windows) {
  static final RowShape STORED = new RowShape(Kind.STORED, query -> query, -1, null);
  static final RowShape TOTALS = new RowShape(Kind.TOTALS, query -> query, 1, null);

  /** The kinds of rows. */
  enum Kind {
    STORED,
    INSTANTS,
    GRID,
    TOTALS,
    WINDOWS,
    SEGMENTS
  }

  static RowShape instants(UnaryOperator<Query> shape, long count) {
    return new RowShape(Kind.INSTANTS, shape, count, null);
  }

  /** Returns whether the series are filled first, and expressions computed from what that gives. */
  boolean fillsOperands() {
    return kind == Kind.INSTANTS || kind == Kind.GRID;
  }

  /** Returns how many indexes run from first to last, or -1 for more than a long holds. */
  static long count(long first, long last) {
    return first > last ? 0 : Math.max(-1, last - first + 1 == 0 ? -1 : last - first + 1);
  }
}
