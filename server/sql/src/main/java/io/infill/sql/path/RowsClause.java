package io.infill.sql.path;

import static io.infill.fill.run.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.fill.Step;
import io.infill.fill.TimeGrid;
import io.infill.fill.Windows;
import io.infill.fill.request.Shape;
import io.infill.fill.text.Span;
import io.infill.fill.window.WindowGrid;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Constant;

/** The clause that says which rows a query has. */
sealed interface RowsClause
    permits RowsClause.Stored, RowsClause.Every, RowsClause.GroupBy, SegmentClause, GridClause {
  /** Returns the rows, given the query's WHERE. */
  RowShape bind(Where.Bound where, Execution run, Arguments args);

  /** No clause: the times at which there are points. */
  record Stored() implements RowsClause {
    @Override
    public RowShape bind(Where.Bound where, Execution run, Arguments args) {
      return RowShape.STORED;
    }
  }

  /** Instants at a distance, from the first time in the range of WHERE. */
  record Every(int step) implements RowsClause {
    @Override
    public RowShape bind(Where.Bound where, Execution run, Arguments args) {
      Step distance = positive(step, "step of EVERY", args);
      long[] range = Where.times(where, "EVERY").timeRanges();
      TimeBounds bounds = new TimeBounds(where);
      bounds.requireOrdered("EVERY");
      if (!bounds.hasBoth() || range.length > 2) {
        throw invalid("EVERY needs one range with both time bounds, as in time >= A AND time < B");
      }
      if (range.length == 0) {
        return RowShape.instants(query -> query.at(), 0);
      }
      TimeGrid grid = TimeGrid.of(range[0], distance, run.zone(), run.database().precision());
      long count = RowShape.count(grid.ceiling(range[0]), grid.floor(range[1]));
      return RowShape.instants(query -> query.every(grid, range[0], range[1]), count);
    }
  }

  /** Windows. */
  record GroupBy(int start, int end, boolean leftOpen, int width, int step) implements RowsClause {
    @Override
    public RowShape bind(Where.Bound where, Execution run, Arguments args) {
      long from = args.time(start);
      long to = args.time(end);
      Step length = positive(width, "window width", args);
      Step distance = step == ABSENT ? length : positive(step, "window step", args);
      Windows plain = Windows.of(from, to, length).zone(run.zone());
      Windows stepped = step == ABSENT ? plain : plain.step(distance);
      Windows windows = leftOpen ? stepped.leftOpen() : stepped;
      Shape.Windowed shape =
          new Shape.Windowed(from, to, length, distance, run.zone(), from, leftOpen, false);
      WindowGrid grid = new WindowGrid(shape, run.database().precision());
      return new RowShape(
          RowShape.Kind.WINDOWS,
          query -> query.windows(windows),
          RowShape.count(grid.first, grid.last),
          shape);
    }
  }

  private static Step positive(int token, String what, Arguments args) {
    Constant written = args.constant(token);
    Span span = args.literals().span(written, what);
    long signs = span.months() | span.days() | span.ticks();
    if (signs <= 0) {
      throw invalid(
          "The %s must be positive, but %s is %s"
              .formatted(what, written.text(), signs == 0 ? "zero" : "negative"));
    }
    return new Step(span.months(), span.days(), span.ticks());
  }
}
