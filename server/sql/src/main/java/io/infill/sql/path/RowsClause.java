package io.infill.sql.path;

import static io.infill.sql.run.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.fill.Query;
import io.infill.fill.Step;
import io.infill.fill.TimeGrid;
import io.infill.fill.Windows;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Span;
import java.util.function.UnaryOperator;

/** The clause that says which rows a query has. */
sealed interface RowsClause
    permits RowsClause.Stored, RowsClause.Every, RowsClause.GroupBy, GridClause {
  /** Returns what gives a query these rows. */
  UnaryOperator<Query> bind(Where where, Execution run, Arguments args);

  /** No clause: the times at which there are points. */
  record Stored() implements RowsClause {
    @Override
    public UnaryOperator<Query> bind(Where where, Execution run, Arguments args) {
      return UnaryOperator.identity();
    }
  }

  /** Instants at a distance, from the first time in the range of WHERE. */
  record Every(int step) implements RowsClause {
    @Override
    public UnaryOperator<Query> bind(Where where, Execution run, Arguments args) {
      Step distance = positive(step, "step of EVERY", args);
      long[] range = WhereBinder.onTime(where, args, "EVERY").timeRanges();
      TimeBounds bounds = new TimeBounds(where, args);
      bounds.requireOrdered("EVERY");
      if (!bounds.hasBoth() || range.length > 2) {
        throw invalid("EVERY needs one range with both time bounds, as in time >= A AND time < B");
      }
      if (range.length == 0) {
        return query -> query.at();
      }
      TimeGrid grid = TimeGrid.of(range[0], distance, run.zone(), run.database().precision());
      return query -> query.every(grid, range[0], range[1]);
    }
  }

  /** Windows. */
  record GroupBy(int start, int end, boolean leftOpen, int width, int step) implements RowsClause {
    @Override
    public UnaryOperator<Query> bind(Where where, Execution run, Arguments args) {
      Windows plain =
          Windows.of(args.time(start), args.time(end), positive(width, "window width", args))
              .zone(run.zone());
      Windows stepped = step == ABSENT ? plain : plain.step(positive(step, "window step", args));
      Windows windows = leftOpen ? stepped.leftOpen() : stepped;
      return query -> query.windows(windows);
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
