package io.infill.sql.bind;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.request.TotalPart;
import io.infill.fill.vector.Vector;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The totals with the method 'estimate', among other aggregates. Each is planned as a few plain
 * aggregates, one for each {@link TotalPart}, which then are put together as the total with its
 * mark, and as fill_low and fill_high of it.
 */
public final class TotalCalls {
  private static final String METHOD = "estimate";

  private final Set<Node> totals = new LinkedHashSet<>();
  private final Set<Node> bands = new LinkedHashSet<>();

  /** Finds the bands that some expressions ask for. */
  public TotalCalls(Collection<Node> expressions) {
    for (Node expression : expressions) {
      expression.forEach(
          node -> {
            if (isBand(checked(node))) {
              bands.add(node);
            }
          });
    }
  }

  /** Refuses the band of what is computed from a total, since its ends need not be the total's. */
  public static Node checked(Node node) {
    if (Calls.isBand(node) && !isBand(node) && node.has(TotalCalls::isTotal)) {
      throw node.blame(
          Refusals.invalid(
              node.text()
                  + "() takes a total itself; compute with the result, as in "
                  + node.text()
                  + "(increase(x, 'estimate')) * 2"));
    }
    return node;
  }

  /** Returns whether a node is such a total. */
  public static boolean isTotal(Node node) {
    return Calls.isOfCurve(node) && methodOf(node) > 0;
  }

  /** Returns whether a node is an end of the band of one, or its method. */
  public static boolean isBand(Node node) {
    return Calls.isBand(node) && node.args().size() == 1 && isTotal(node.arg(0));
  }

  /** Returns whether an expression has such an end in it, which no fill may give or change. */
  public static boolean hasBand(Node node) {
    return node.has(TotalCalls::isBand);
  }

  /** Returns which argument of a call is the method, or -1. The value of a state is none. */
  static int methodOf(Node call) {
    for (int i = 1; i < call.args().size() && !call.isCall("duration_in"); i++) {
      Node arg = call.arg(i);
      if ((arg.op() == Node.Op.NAME || arg.isLiteral(Constant.Kind.TEXT))
          && arg.text().equalsIgnoreCase(METHOD)) {
        return i;
      }
    }
    return -1;
  }

  /** Returns the part that the call of an aggregate asks for. */
  public static TotalPart partOf(Node call) {
    return isTotal(call) && call.arg(methodOf(call)).detail() instanceof TotalPart part
        ? part
        : TotalPart.TOTAL;
  }

  private static Node asking(Node total, TotalPart part) {
    List<Node> args = new ArrayList<>(total.args());
    args.set(methodOf(total), Node.leaf(Node.Op.NAME, METHOD, part));
    return Node.call(total.text(), args);
  }

  private static Node bound(Node band) {
    TotalPart ofBand = band.isCall("fill_low") ? TotalPart.LEAST : TotalPart.MOST;
    return asking(band.arg(0), band.isCall("fill_method") ? TotalPart.ESTIMATED : ofBand);
  }

  /** Returns some aggregates, each total among them followed by its other parts. */
  public List<Node> withParts(Collection<Node> aggregates) {
    List<Node> all = new ArrayList<>();
    for (Node call : aggregates) {
      all.add(call);
      if (isTotal(call)) {
        totals.add(call);
        all.add(asking(call, TotalPart.TOUCHED));
        bands.stream()
            .filter(band -> band.arg(0).equals(call))
            .forEach(band -> all.add(bound(band)));
      }
    }
    return all;
  }

  public boolean isEmpty() {
    return totals.isEmpty();
  }

  /** Makes a stage that holds the totals and their parts show what is estimated. */
  public void show(Stage stage) {
    for (Node band : bands) {
      if (totals.contains(band.arg(0))) {
        stage.hold(band, ofTouched(stage, band.arg(0), bound(band)));
      }
    }
    for (Node total : totals) {
      stage.hold(total, ofTouched(stage, total, total));
    }
  }

  private static Expr ofTouched(Stage stage, Node total, Node value) {
    TotalPart part = partOf(value);
    DataType type = part == TotalPart.ESTIMATED ? DataType.TEXT : DataType.DOUBLE;
    return Call.ofVectors(
        "estimated",
        type,
        stage.binder().all(List.of(value, asking(total, TotalPart.TOUCHED))),
        part,
        (in, rows) -> {
          Vector out = Vector.allocate(type, rows);
          for (int row = 0; row < rows; row++) {
            boolean touched = !in[1].isNull(row) && in[1].real(row) > 0;
            if (in[0].isNull(row)) {
              continue;
            }
            if (part == TotalPart.TOTAL) {
              out.set(row, in[0].bits(row), touched ? Vector.FILLED : Vector.STORED);
            } else if (touched && part == TotalPart.ESTIMATED) {
              out.setText(row, TotalPart.method(in[0].real(row)).getBytes(UTF_8), Vector.STORED);
            } else if (touched && !Double.isNaN(in[0].real(row))) {
              out.set(row, in[0].bits(row));
            }
          }
          return out;
        });
  }
}
