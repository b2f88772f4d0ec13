package io.infill.sql.path.query;

import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Select;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.bind.TotalCalls;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one place that turns an expression into a column of a typed query, where it is one. */
final class TypedColumns {

  private TypedColumns() {}

  /** Returns whether a node is an aggregate of any kind. */
  static boolean isAggregate(Node node) {
    return Calls.isAggregate(node) || node.isCall("count_time");
  }

  /**
   * Returns whether a call is an aggregate that only a typed query computes. Its later arguments
   * are no series.
   */
  static boolean takesOptions(Node call) {
    return Calls.isOfCurve(call);
  }

  static boolean takesMethod(Node call) {
    return call.isCall("integral") || call.isCall("time_weighted_avg") || TotalCalls.isTotal(call);
  }

  /**
   * Returns whether a call shows something about the cells of its argument, once they are filled.
   */
  static boolean isView(Node node) {
    return (node.isCall("filled") || Calls.isBand(node)) && node.args().size() == 1;
  }

  /** Returns the one name of an expression that is written as such a column, and else null. */
  static @Nullable Ref refOf(Node node) {
    Node value = isView(node) ? node.arg(0) : node;
    if (Calls.ofSeries(value) != null && !value.args().isEmpty()) {
      value =
          value.args().size() == 1 || takesOptions(value) || value.isCall("circular_avg")
              ? value.arg(0)
              : value;
    }
    return value.op() == Node.Op.COLUMN ? Ref.of(value) : null;
  }

  /** Returns whether such a column is titled in lower case, as those with IoTDB's own names are. */
  static boolean hasTypedTitle(Node node) {
    Node value = isView(node) ? node.arg(0) : node;
    Aggregate aggregate = Calls.ofSeries(value);
    return refOf(node) != null && (aggregate == null || aggregate.title().equals(value.text()));
  }

  /** Returns the column of an expression in a part, or null if it must be computed. */
  static @Nullable Select of(Execution run, Node node, Object part) {
    Ref ref = refOf(node);
    List<Series> series = ref == null ? List.of() : ref.series(part);
    return series.size() == 1 ? ofSeries(run, node, series.get(0)) : null;
  }

  private static @Nullable Select ofSeries(Execution run, Node node, Series series) {
    if (node.op() == Node.Op.COLUMN) {
      return Select.of(series);
    } else if (isView(node)) {
      Select viewed = ofSeries(run, node.arg(0), series);
      return viewed == null
          ? null
          : node.isCall("filled")
              ? viewed.filled()
              : node.isCall("fill_low")
                  ? viewed.low()
                  : node.isCall("fill_high") ? viewed.high() : viewed.method();
    }
    Aggregate aggregate = Objects.requireNonNull(Calls.ofSeries(node));
    if (!aggregate.accepts(series.type())
        && (aggregate == Aggregate.MIN_VALUE || aggregate == Aggregate.MAX_VALUE)) {
      return null;
    }
    return SeriesCalls.select(run, aggregate, node, series);
  }
}
