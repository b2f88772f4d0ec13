package io.infill.sql.bind;

import static io.infill.query.run.Refusals.invalid;

import io.infill.engine.InfillException;
import io.infill.fill.Aggregate;
import io.infill.query.aggregate.Aggregates;
import io.infill.query.function.Functions;
import io.infill.query.window.WindowCall;
import io.infill.sql.syntax.Choices;
import io.infill.sql.syntax.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The functions of both dialects, by their kinds. */
public final class FunctionNames {
  /** Those that the binder and the planners compute themselves. */
  private static final List<String> OWN =
      List.of(
          "diff",
          "count_time",
          "date_bin",
          BinCalls.GAPFILL,
          "time_slice",
          "estimate",
          "circular",
          "fill_low",
          "fill_high",
          "interpolate",
          "locf",
          "value",
          "ts_first_value",
          "ts_last_value");

  private FunctionNames() {}

  /** Returns every name, in lower case and in order. */
  public static List<String> all() {
    return Stream.of(
            Functions.names().stream(),
            Aggregates.names().stream(),
            WindowCall.NAMES.stream(),
            Arrays.stream(Aggregate.values()).map(Aggregate::title),
            OWN.stream())
        .flatMap(names -> names)
        .filter(name -> Character.isLetter(name.charAt(0)))
        .distinct()
        .sorted()
        .toList();
  }

  public static boolean isAggregate(Node node) {
    return node.op() == Node.Op.CALL && Aggregates.names().contains(node.text());
  }

  /** Returns the refusal of a call that is no function of one row. */
  public static InfillException refusal(Node call) {
    return call.blame(why(call));
  }

  /** Other systems disagree on the base of a logarithm, so both are offered. */
  private static Optional<String> suggestion(String name) {
    // A window function would have come with OVER.
    List<String> names =
        all().stream()
            .filter(each -> !WindowCall.NAMES.contains(each) || Aggregates.names().contains(each))
            .toList();
    return name.startsWith("log") ? Optional.of("ln or log10") : Choices.near(name, names);
  }

  private static InfillException why(Node call) {
    String name = call.text();
    if (isAggregate(call) || SeriesCalls.isBetweenPoints(call)) {
      return invalid(
          "The aggregate %s() cannot stand in WHERE, in GROUP BY or inside another aggregate"
              .formatted(name));
    } else if (WindowCall.NAMES.contains(name)) {
      return invalid("The window function " + name + "() needs OVER, and a table");
    } else if (name.startsWith("ts_") && OWN.contains(name)) {
      return invalid(
          name.toUpperCase(Locale.ROOT)
              + " needs a TIMESERIES clause, and stands only in the select list or ORDER BY");
    }
    String hint =
        all().contains(name)
            ? " in this place"
            : suggestion(name)
                .map(near -> "; did you mean " + near + "?")
                .orElse("; SHOW FUNCTIONS lists those that are");
    return new InfillException(
        InfillException.Kind.UNSUPPORTED,
        "The function "
            + name.substring(0, Math.min(80, name.length()))
            + "() is not supported"
            + hint);
  }
}
