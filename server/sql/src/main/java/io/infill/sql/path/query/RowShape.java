package io.infill.sql.path.query;

import io.infill.fill.Query;
import io.infill.fill.plan.Instants;
import io.infill.fill.request.Shape;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Which rows a query on paths has.
 *
 * @param shape gives a request those rows, unless they are instants
 * @param windows their grid, if they are windows
 */
record RowShape(
    Kind kind,
    UnaryOperator<Query> shape,
    @Nullable Instants instants,
    Shape.@Nullable Windowed windows) {
  static final RowShape STORED = of(Kind.STORED);
  static final RowShape TOTALS = of(Kind.TOTALS);

  /** The kinds of rows. */
  enum Kind {
    STORED,
    INSTANTS,
    GRID,
    TOTALS,
    WINDOWS,
    SEGMENTS
  }

  static RowShape of(Kind kind) {
    return new RowShape(kind, query -> query, null, null);
  }

  static RowShape at(Instants instants) {
    return new RowShape(Kind.INSTANTS, query -> query, instants, null);
  }

  /** Returns whether the series are filled first, and expressions computed from what that gives. */
  boolean fillsOperands() {
    return kind == Kind.INSTANTS || kind == Kind.GRID;
  }
}
