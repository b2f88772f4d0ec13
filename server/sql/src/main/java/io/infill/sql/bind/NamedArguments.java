package io.infill.sql.bind;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.text.Choices;
import io.infill.fill.vector.Vector;
import io.infill.sql.syntax.Node;
import java.util.List;
import java.util.function.LongPredicate;

/**
 * Reads the arguments that IoTDB writes as comparisons: {@code 'ignoreNull'='false'} and {@code
 * KEEP >= 2}.
 */
public final class NamedArguments {
  private NamedArguments() {}

  private static boolean isNamed(Node node, String name) {
    return node.op() == Node.Op.COMPARE
        && node.arg(0).args().isEmpty()
        && node.arg(0).text().equalsIgnoreCase(name);
  }

  public static boolean isAboutNulls(Node node) {
    return isNamed(node, "ignoreNull") && node.text().equals("=");
  }

  /** Returns whether an argument is one of these, and so names no series. */
  public static boolean isOption(Node node) {
    return isAboutNulls(node) || isNamed(node, "KEEP");
  }

  /** Returns whether nulls are skipped, which the argument at an index says if there is one. */
  public static boolean skipsNulls(List<Node> args, int index) {
    if (index >= args.size()) {
      return true;
    }
    Node given = isAboutNulls(args.get(index)) ? args.get(index).arg(1) : args.get(index);
    return Choices.pick("value of ignoreNull", given.text(), List.of("true", "false"))
        .equals("true");
  }

  /** Returns the test of a run's length; a bare number is compared in the way given. */
  public static LongPredicate keeps(Binder binder, Node node, Comparison bare) {
    boolean named = isNamed(node, "KEEP");
    Comparison kind = named ? Binder.comparison(node.text()) : bare;
    Vector bound =
        Vector.constant(
            DataType.INT64, binder.integer(named ? node.arg(1) : node, "length of a run"));
    return length -> Comparisons.holds(kind, Vector.constant(DataType.INT64, length), 0, bound, 0);
  }
}
