package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.Fill;
import io.infill.fill.Interpolation;
import io.infill.fill.text.Choices;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Constant;
import java.util.List;

/** WITH INTERPOLATE. Its options are, in order: function, boundary, edges, alignment and zone. */
public record GridClause(int count, int unit, List<Integer> options) implements RowsClause {
  public enum Boundary {
    INNER,
    OUTER
  }

  @Override
  public RowShape bind(Where.Bound where, Execution run, Arguments args) {

    long period = args.literals().integer(args.constant(count), "period");
    String singular = args.name(unit).replaceFirst("(?<=...)[sS]$", "");
    Interpolation grid =
        Interpolation.every(period, Choices.pick("unit", singular, Interpolation.Unit.values()))
            .zone(run.zone());
    for (int i = 0; i < options.size(); i++) {
      grid = withOption(grid, i, args);
    }
    Interpolation chosen = grid;
    return new RowShape(RowShape.Kind.GRID, query -> query.interpolate(chosen), null, null);
  }

  private Interpolation withOption(Interpolation grid, int position, Arguments args) {
    int token = options.get(position);
    String word = args.name(token);
    return switch (position) {
      case 0 ->
          grid.function(
              Choices.pick("interpolation function", word, Interpolation.Function.values()));
      case 1 ->
          Choices.pick("boundary", word, Boundary.values()) == Boundary.OUTER ? grid.outer() : grid;
      case 2 -> withEdges(grid, token, args);
      case 3 -> grid.align(Choices.pick("alignment", word, Interpolation.Align.values()));
      case 4 -> grid.zone(TimeText.zone(word));
      default -> throw args.tokens().syntaxError(token - 1, "expected ')' after the time zone");
    };
  }

  private static Interpolation withEdges(Interpolation grid, int token, Arguments args) {
    if (args.tokens().is(token, "VALUE")) {
      Constant value = args.constant(token + 1);
      if (!value.isNumber()) {
        throw invalid("VALUE takes a number or NaN, not " + ValueText.shown(value.text()));
      }
      return grid.edges(Fill.number(value.text()));
    }
    String edges = Choices.pick("edge fill", args.name(token), List.of("FALSE", "TRUE", "VALUE n"));
    return edges.equals("TRUE") ? grid.extendEdges() : grid;
  }
}
