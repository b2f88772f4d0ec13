package io.infill.sql.path.query;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.fill.Step;
import io.infill.fill.Windows;
import io.infill.fill.plan.Instants;
import io.infill.fill.request.Shape;
import io.infill.sql.bind.FillClause;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;

/** The clause that says which rows a query has. */
public sealed interface RowsClause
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
      return RowShape.at(
          new Instants.AtEvery(
              where.bounds(), FillClause.step(step, "step of EVERY", args), run.zone()));
    }
  }

  /** Windows. */
  record GroupBy(int start, int end, boolean leftOpen, int width, int step) implements RowsClause {
    @Override
    public RowShape bind(Where.Bound where, Execution run, Arguments args) {
      long from = args.time(start);
      long to = args.time(end);
      Step length = FillClause.step(width, "window width", args);
      Step distance = step == ABSENT ? length : FillClause.step(step, "window step", args);
      Windows plain = Windows.of(from, to, length).zone(run.zone());
      Windows stepped = step == ABSENT ? plain : plain.step(distance);
      Windows windows = leftOpen ? stepped.leftOpen() : stepped;
      Shape.Windowed shape =
          new Shape.Windowed(from, to, length, distance, run.zone(), from, leftOpen, false);
      return new RowShape(RowShape.Kind.WINDOWS, query -> query.windows(windows), null, shape);
    }
  }
}
