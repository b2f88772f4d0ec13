package io.infill.sql.bind;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.InfillException;
import io.infill.fill.Aggregate;
import io.infill.fill.function.Catalogue;
import io.infill.fill.function.FunctionEntry;
import io.infill.fill.ops.Policy;
import io.infill.fill.text.Choices;
import io.infill.sql.syntax.Node;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the catalogue says about a written call. */
public final class Calls {
  private Calls() {}

  /** Returns the entry of a kind that a node calls, if it does. */
  public static <D extends FunctionEntry> @Nullable D entry(Node node, Class<D> kind) {
    return node.op() == Node.Op.CALL ? Catalogue.find(node.text(), kind) : null;
  }

  public static boolean isOfRows(Node node) {
    return entry(node, FunctionEntry.OfRows.class) != null;
  }

  /** Returns whether a node is an aggregate of what happens between the points of one series. */
  public static boolean isOfCurve(Node node) {
    return entry(node, FunctionEntry.OfCurve.class) != null;
  }

  public static boolean isAggregate(Node node) {
    return isOfRows(node) || isOfCurve(node);
  }

  /** Returns the aggregate of a stored series that a node calls, if it has one. */
  public static @Nullable Aggregate ofSeries(Node node) {
    FunctionEntry entry = entry(node, FunctionEntry.class);
    return entry instanceof FunctionEntry.OfCurve curve
        ? curve.aggregate()
        : entry instanceof FunctionEntry.OfRows rows ? rows.ofSeries() : null;
  }

  /** Returns whether such an aggregate of several series is the mean of theirs, and not the sum. */
  public static boolean poolsByMean(Node call) {
    return entry(call, FunctionEntry.class) instanceof FunctionEntry.OfCurve curve
        && curve.poolsByMean();
  }

  /** Returns the method of a fill function, and null for any other node. */
  public static Policy.@Nullable Method fillMethod(Node node) {
    FunctionEntry.Filler filler = entry(node, FunctionEntry.Filler.class);
    return filler == null ? null : filler.method();
  }

  /** Returns whether a node is an end of a band, or the method that comes with it. */
  public static boolean isBand(Node node) {
    return node.isCall("fill_low") || node.isCall("fill_high") || node.isCall("fill_method");
  }

  /** Returns the refusal of a call that is no function of one row. */
  public static InfillException refusal(Node call) {
    return call.blame(why(call));
  }

  private static InfillException why(Node call) {
    String name = call.text();
    boolean isKnown = entry(call, FunctionEntry.class) != null;
    if (isAggregate(call)) {
      return invalid(
          "The aggregate %s() cannot stand in WHERE, in GROUP BY or inside another aggregate"
              .formatted(name));
    } else if (entry(call, FunctionEntry.OfWindow.class) != null) {
      return invalid("The window function " + name + "() needs OVER, and a table");
    } else if (isKnown && name.startsWith("ts_")) {
      return invalid(
          name.toUpperCase(Locale.ROOT)
              + " needs a TIMESERIES clause, and stands only in the select list or ORDER BY");
    }
    String hint =
        isKnown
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

  /** Other systems disagree on the base of a logarithm, so both are offered. */
  private static Optional<String> suggestion(String name) {
    // A window function would have come with OVER.
    List<String> names =
        Catalogue.names(FunctionEntry.class).stream()
            .filter(
                each ->
                    !(Catalogue.find(each, FunctionEntry.class) instanceof FunctionEntry.OfWindow))
            .toList();
    return name.startsWith("log") ? Optional.of("ln or log10") : Choices.near(name, names);
  }
}
