package io.infill.sql.table.query;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Condition;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.gaps.GroupLookup;
import io.infill.fill.gaps.NullFill;
import io.infill.fill.operator.GivenOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.scan.DeviceGroups;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn;
import io.infill.fill.vector.Vector;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.SeriesCalls;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How the rows of a SELECT form series: a row belongs to a group, and lies at a time or in a bin.
 * Where a group is some devices of a stored table, typed queries can see beyond its rows.
 */
final class Timelines {

  /** A field that may have no series yet, by which a call is checked before anything is read. */
  private record Heading(String path, DataType type) implements Series {
    @Override
    public String device() {
      return "";
    }

    @Override
    public String measurement() {
      return path;
    }
  }

  final List<Node> groups;

  /** The time or its bin; null if a group has one row. */
  final @Nullable Node time;

  final @Nullable Bins bins;

  /** The times that WHERE admits. */
  final Condition times;

  private final Execution run;
  private final Clauses query;
  private final Supplier<@Nullable DeviceGroups> finder;
  private @Nullable DeviceGroups devices;

  /** Takes the stage of the rows, and their plan as WHERE, which is the condition, left it. */
  Timelines(
      Execution run,
      Clauses query,
      Stage rows,
      Operator scan,
      Expr condition,
      List<Node> groups,
      @Nullable Node time) {
    this.run = run;
    this.query = query;
    this.groups = groups;
    this.time = time;
    bins =
        time != null && BinCalls.input(time).isPresent() ? BinCalls.of(rows.binder(), time) : null;
    times = timeColumn() < 0 ? Condition.always() : TimeFilter.of(condition, timeColumn()).times();

    finder = () -> DeviceGroups.of(scan, condition, rows.binder().all(groups));
  }

  /** A stored table's rows are those of its devices. Others go by FILL_GROUP and TIME_COLUMN. */
  static Timelines ofRows(
      Execution run,
      Clauses query,
      Stage rows,
      Operator scan,
      Expr condition,
      @Nullable FillMethod fill) {
    Relation from = query.from();
    Table table = from.stored();
    if (table != null) {
      List<Node> tags =
          from.fields().stream()
              .filter(field -> table.tags().contains(field.column()))
              .map(Field::node)
              .toList();
      return new Timelines(run, query, rows, scan, condition, tags, from.time().node());
    }
    List<Node> items = query.items().stream().map(Clauses.Item::node).toList();
    List<DataType> types =
        items.stream()
            .map(
                item ->
                    item.has(TableEstimates::isCall) || query.slicing() != null
                        ? DataType.DOUBLE
                        : rows.bind(item).type())
            .toList();
    int time = fill == null ? -1 : fill.time(types);
    List<Node> groups = fill == null ? List.of() : fill.groups().stream().map(items::get).toList();
    return new Timelines(
        run,
        query,
        rows,
        scan,
        condition,
        groups,
        time < 0 || types.get(time) != DataType.TIMESTAMP ? null : items.get(time));
  }

  /** Returns the column of FROM from which the time comes, or -1. */
  int timeColumn() {
    return time == null ? -1 : Field.columnOf(BinCalls.input(time).orElse(time));
  }

  /** Returns the devices of each group, unless a group is something else. */
  @Nullable DeviceGroups devices() {
    devices = devices == null ? finder.get() : devices;
    return devices;
  }

  /** Returns the field that a node is, or that it aggregates as a typed query could; else -1. */
  int fieldOf(Node node) {
    Node value = aggregateOf(node) != null && !node.args().isEmpty() ? node.arg(0) : node;
    int column = Field.columnOf(value);
    Table table = query.from().stored();
    return table != null && column >= 0 && table.column(column).role() == TableColumn.Role.FIELD
        ? column
        : -1;
  }

  /** A typed count is 0, and not null, in a bin without rows. */
  private static @Nullable Aggregate aggregateOf(Node node) {
    return node.isCall("count") ? null : Calls.ofSeries(node);
  }

  /** Returns such a node as a column of the field's series. */
  Select select(Node node, Series series) {
    Aggregate aggregate = aggregateOf(node);
    return aggregate == null ? Select.of(series) : SeriesCalls.select(run, aggregate, node, series);
  }

  /** Adds the aggregates of what happens between points to the rows of the groups. */
  void addBetweenPoints(Stage stage, List<Node> calls) {
    for (Node call : calls) {
      int field = fieldOf(call);
      DeviceGroups found = field < 0 || (time != null && bins == null) ? null : devices();
      if (found == null) {
        throw new InfillException(
            InfillException.Kind.UNSUPPORTED,
            call.text()
                + "() takes a stored table's field, and groups only by tags and bins of time");
      }
      select(call, new Heading(call.arg(0).text(), query.from().plan().types().get(field)));
      GroupLookup.Source source =
          (group, labels) -> new Vector[] {pooled(found, found.of(group), call, labels)};
      List<Integer> keys = columns(stage, groups);
      int at = time == null ? NullFill.NO_TIME : columns(stage, List.of(time)).get(0);
      Operator plan =
          new GroupLookup(
              stage.plan(),
              keys,
              at,
              Literal.TRUE,
              List.of(DataType.DOUBLE),
              () -> source,
              "Between the points: " + Titles.of(call, 0));
      stage.setPlan(plan);
      stage.hold(call, plan.slot(plan.width() - 1));
    }
  }

  /**
   * Returns the keys, in order, of the groups that have no row but a value of one of those
   * aggregates.
   */
  GivenOperator silentGroups(List<Node> calls) {
    DeviceGroups found = Objects.requireNonNull(devices());
    return found.withoutRows(
        device ->
            calls.stream()
                .anyMatch(
                    call -> {
                      Series series = found.series(device, fieldOf(call));
                      return series != null
                          && !found.inTotal(device, Query.select(select(call, series)))[0].isNull(
                              0);
                    }));
  }

  private Vector pooled(DeviceGroups found, List<Integer> members, Node call, long[] labels) {
    double[] sums = new double[labels.length];
    int[] counts = new int[labels.length];
    for (int device : members) {
      Series series = found.series(device, fieldOf(call));
      if (series == null) {
        continue;
      }
      Query typed = Query.select(select(call, series));
      Vector values =
          (bins == null
                  ? found.inTotal(device, typed)
                  : found.inBins(device, typed, bins, labels, true))
              [0];
      for (int row = 0; row < labels.length; row++) {
        sums[row] += values.isNull(row) ? 0 : values.real(row);
        counts[row] += values.isNull(row) ? 0 : 1;
      }
    }
    Vector out = Vector.allocate(DataType.DOUBLE, labels.length);
    for (int row = 0; row < labels.length; row++) {
      if (counts[row] > 0) {
        out.setReal(row, Calls.poolsByMean(call) ? sums[row] / counts[row] : sums[row]);
      }
    }
    return out;
  }

  /** Returns the columns that hold some nodes, which are added to the rows if need be. */
  static List<Integer> columns(Stage stage, List<Node> nodes) {
    return stage.binder().all(nodes).stream()
        .map(value -> value instanceof Slot slot ? slot.index() : stage.add(value))
        .toList();
  }
}
