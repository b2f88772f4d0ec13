package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.fill.Fill;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.Types;
import io.infill.fill.math.Numbers;
import io.infill.fill.plan.Instants;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Given;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Planned;
import io.infill.fill.text.Choices;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Ordering;
import io.infill.sql.bind.Calls;
import io.infill.sql.catalog.SeriesProperties;
import io.infill.sql.path.grammar.PathSqlParser.SortKeyContext;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.ExpressionReader;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Plans a SELECT on paths. It expands the select list to columns, has a {@link PartPlanner} plan
 * the rows of the whole, or of each device or set of tags, and then sorts them and cuts the page.
 */
final class PathPlanner {
  private static final String END_TIME = "__endTime";

  /** Stands for the end of a window. No statement can spell it. */
  static final Node END = Node.call("end time", List.of());

  /** One column of the result. */
  record Output(Node node, String title) {}

  final Execution run;
  final SelectStatement statement;
  final List<Output> outputs = new ArrayList<>();

  /** The outputs, then the sort keys that are not among them. */
  final List<Node> nodes = new ArrayList<>();

  /** The titles of the columns that tell parts apart. */
  final List<String> partTitles;

  final Fill fill;
  final RowShape rows;
  final @Nullable Node having;
  final SegmentClause.@Nullable Bound segments;
  final long needed;

  private final Arguments args;
  private final List<String> prefixes;
  private final Wildcards names;

  /** WHERE as it is written, if each device has its own. */
  private final @Nullable Node ofEachDevice;

  /** WHERE with its names expanded over all devices. */
  private final @Nullable Node condition;

  private final Where.Bound where;
  private final @Nullable InstantsOfSeries clock;

  PathPlanner(SelectStatement statement, Execution run, Arguments args) {
    this.statement = statement;
    this.run = run;
    this.args = args;
    prefixes = args.paths(statement.from());
    partTitles =
        statement.byDevice()
            ? List.of("Device")
            : statement.tags().isEmpty()
                ? List.of()
                : statement.tags().stream().map(args::name).toList();
    names = new Wildcards(run.context(), prefixes, layout());
    PathExpressions reader = new PathExpressions(args);
    List<Node> items = new ArrayList<>();
    statement.items().forEach(item -> items.add(reader.item(item.expression())));
    boolean aggregated = isAggregated(items);
    addOutputs(items, aggregated);
    Node test = statement.having() == null ? null : reader.expression(statement.having());
    having = test == null ? null : names.condition(withAliases(test), "HAVING");
    segments = statement.rows() instanceof SegmentClause clause ? clause.read(args, names) : null;
    fill = statement.fill() == null ? Fill.none() : statement.fill().bind(args);
    needed = Numbers.later(statement.page().offset(args), statement.page().limit(args));
    Node written = statement.where().read(args);
    boolean plain =
        !aggregated && !outputs.isEmpty() && statement.rows() instanceof RowsClause.Stored;
    clock = plain ? InstantsOfSeries.of(run, written, names, statement.fill() != null) : null;
    Node expanded = clock != null ? null : expand(written);
    Where.Bound bound =
        expanded == null
            ? Where.Bound.NONE
            : statement.rows() instanceof RowsClause.Every
                ? Where.ofTimeAlone(run, written, "EVERY")
                : Where.bind(run, expanded);
    Instants listed =
        statement.fill() != null && !aggregated && statement.rows() instanceof RowsClause.Stored
            ? bound.instants()
            : null;
    RowShape shape =
        clock != null
            ? RowShape.of(RowShape.Kind.INSTANTS)
            : listed == null ? statement.rows().bind(bound, run, args) : RowShape.at(listed);
    rows = aggregated && shape.kind() == RowShape.Kind.STORED ? RowShape.TOTALS : shape;
    // The bounds of instants must not hide the neighbours outside them.
    boolean atInstants = rows.kind() == RowShape.Kind.INSTANTS;
    where = atInstants ? Where.Bound.NONE : bound;
    condition = atInstants || written == null || !written.has(Node.Op.NAME) ? null : expanded;
    ofEachDevice = condition != null && statement.byDevice() ? written : null;
    checkClauses(aggregated);
  }

  private Columns layout() {
    if (!statement.levels().isEmpty()) {
      return new Columns.OfLevels(
          statement.levels().stream()
              .map(level -> args.count(level, "level", 0))
              .collect(Collectors.toSet()));
    } else if (!statement.tags().isEmpty()) {
      return new Columns.OfParts(
          series -> {
            Map<String, String> properties = run.snapshot().properties(series);
            return Arrays.asList(
                partTitles.stream()
                    .map(key -> properties.get(SeriesProperties.TAG + key))
                    .toArray());
          });
    }
    return statement.byDevice() ? new Columns.OfParts(Series::device) : new Columns.OfSeries();
  }

  /** Expanding it over all devices refuses a name that none of them has. */
  private @Nullable Node expand(@Nullable Node written) {
    if (written == null
        || !written.has(Node.Op.NAME)
        || statement.rows() instanceof RowsClause.Every) {
      return written;
    }
    return new Wildcards(run.context(), prefixes, new Columns.OfSeries())
        .condition(written, outputs.isEmpty() ? null : "WHERE");
  }

  /**
   * Returns the condition of a part, if it names series. Each device has its own, in which what it
   * lacks is null.
   */
  @Nullable Node conditionOf(Object part) {
    if (ofEachDevice == null) {
      return condition;
    }
    Wildcards own = new Wildcards(run.context(), List.of((String) part), new Columns.OfSeries());
    Node expanded = own.condition(ofEachDevice, null);
    own.release();
    return expanded;
  }

  Where.Bound where(Object part) {
    return ofEachDevice == null
        ? where
        : Where.bind(run, Objects.requireNonNull(conditionOf(part)));
  }

  @Nullable Instants instants(Object part) {
    return clock != null ? clock.of(part) : rows.instants();
  }

  boolean testsOnlyTime() {
    return condition == null && where.isTimeOnly();
  }

  /** Returns the names, besides those in WHERE, whose series the plan of a part may hold. */
  List<Ref> refs() {
    List<Node> all = new ArrayList<>(nodes);
    all.addAll(having == null ? List.of() : List.of(having));
    all.addAll(segments == null ? List.of() : segments.args());
    all.addAll(clock == null ? List.of() : List.of(clock.series().node()));
    return all.stream().flatMap(node -> Ref.in(node).stream()).distinct().toList();
  }

  private static boolean isAggregated(List<Node> items) {
    Node plain = null;
    boolean aggregated = false;
    for (Node item : items) {
      aggregated |= item.has(TypedColumns::isAggregate);
      plain = plain == null && !isEndTime(item) ? outsideAggregates(item) : plain;
    }
    if (aggregated && plain != null) {
      throw invalid(
          "Aggregates and plain series cannot be selected together; %s needs an aggregate too"
              .formatted(plain.text()));
    }
    return aggregated;
  }

  /** Returns a series or the time that stands outside every aggregate, if there is one. */
  static @Nullable Node outsideAggregates(Node node) {
    if (node.op() == Node.Op.NAME || node.op() == Node.Op.COLUMN) {
      return node;
    }
    Node found = null;
    for (int i = 0;
        found == null && !TypedColumns.isAggregate(node) && i < node.args().size();
        i++) {
      found = outsideAggregates(node.arg(i));
    }
    return found;
  }

  private static boolean isEndTime(Node item) {
    return item.op() == Node.Op.NAME && item.text().equalsIgnoreCase(END_TIME);
  }

  private void addOutputs(List<Node> items, boolean aggregated) {
    List<Output> all = new ArrayList<>();
    String endTitle = null;
    for (int i = 0; i < items.size(); i++) {
      Node item = items.get(i);
      int alias = statement.items().get(i).alias();
      if (aggregated && isEndTime(item)) {
        endTitle = alias == ABSENT ? END_TIME : args.name(alias);
        continue;
      } else if (!item.has(Node.Op.NAME) && !item.has(Node.Op.TIME)) {
        throw args.tokens()
            .unsupported(
                ExpressionReader.index(statement.items().get(i).expression()),
                "A constant in place of a series");
      }
      item.forEach(PathPlanner::requireKnown);
      List<Node> columns = names.expand(item);
      if (alias != ABSENT && columns.size() > 1) {
        throw invalid(
            "The alias %s can name only one column, but %s matches %s"
                .formatted(ValueText.shown(args.name(alias)), PathTitles.of(item), columns.size()));
      }
      for (Node column : columns) {
        all.add(new Output(column, alias != ABSENT ? args.name(alias) : title(column)));
      }
    }
    outputs.addAll(statement.columns().cut(all, args));
    if (endTitle != null && !outputs.isEmpty()) {
      outputs.add(0, new Output(END, endTitle));
    }
    outputs.forEach(output -> nodes.add(output.node));
  }

  /** A name that matches nothing gives no column, so nothing later would see the call. */
  private static void requireKnown(Node node) {
    if (node.op() == Node.Op.CALL
        && Calls.entry(node, io.infill.fill.function.FunctionEntry.class) == null) {
      throw Calls.refusal(node);
    }
  }

  private String title(Node column) {
    boolean pooled = !statement.levels().isEmpty() || !statement.tags().isEmpty();
    if (!statement.tags().isEmpty() && run.session().caller().iotdbTitles()) {
      return PathTitles.withLowerAggregates(column);
    }
    return !pooled && TypedColumns.hasTypedTitle(column)
        ? PathTitles.ofTyped(column)
        : PathTitles.of(column);
  }

  private void checkClauses(boolean aggregated) {
    boolean grouped =
        !statement.levels().isEmpty() || !statement.tags().isEmpty() || segments != null;
    if (!aggregated
        && (grouped
            || having != null
            || (rows.kind() == RowShape.Kind.WINDOWS && !outputs.isEmpty()))) {
      String name = outputs.isEmpty() ? "x" : outputs.get(0).title;
      throw invalid(
          (having != null ? "HAVING needs" : grouped ? "GROUP BY needs" : "Windows need")
              + " an aggregate, such as last_value("
              + name
              + ")");
    } else if (aggregated && rows.fillsOperands() && !outputs.isEmpty()) {
      throw invalid(
          "The aggregate " + outputs.get(0).title + " needs windows or a range, not instants");
    } else if (having != null && outsideAggregates(having) != null) {
      throw invalid("HAVING tests aggregates only; a condition on a series goes into WHERE");
    } else if (rows.kind() == RowShape.Kind.TOTALS && nodes.contains(END)) {
      throw invalid(END_TIME + " needs GROUP BY windows, SESSION, VARIATION, CONDITION or COUNT");
    }
  }

  /** Replaces each name outside an aggregate that is an alias by what it names. */
  private Node withAliases(Node node) {
    for (int i = 0, output = -1; node.op() == Node.Op.NAME && i < statement.items().size(); i++) {
      int alias = statement.items().get(i).alias();
      if (alias != ABSENT && SeriesPath.quote(args.name(alias)).equals(node.text())) {
        output = outputs.stream().map(Output::title).toList().indexOf(args.name(alias));
      }
      if (output >= 0) {
        return outputs.get(output).node;
      }
    }
    return TypedColumns.isAggregate(node) ? node : node.map(this::withAliases);
  }

  boolean hasTime() {
    return rows.kind() != RowShape.Kind.TOTALS;
  }

  /** Returns the order, on rows of the time, the parts' columns and the nodes. */
  private List<Ordering.Key> order() {
    List<Ordering.Key> keys = new ArrayList<>();
    for (SortKeyContext key : statement.order()) {
      Node node = new PathExpressions(args).expression(key.expression());
      boolean nullsFirst =
          key.NULLS() != null
              && Choices.pick(
                      "place of nulls",
                      args.name(key.stop.getTokenIndex()),
                      List.of("FIRST", "LAST"))
                  .equals("FIRST");
      keys.add(
          new Ordering.Key(
              column(node, ExpressionReader.index(key)), key.DESC() != null, nullsFirst));
    }
    return keys;
  }

  private int column(Node key, int token) {
    boolean isName = key.op() == Node.Op.NAME;
    if (key.op() == Node.Op.TIME) {
      return 0;
    } else if (isName
        && (args.tokens().is(token, "TIMESERIES")
            || (args.tokens().is(token, "DEVICE") && !statement.byDevice()))) {
      throw args.tokens()
          .syntaxError(
              token,
              args.tokens().is(token, "DEVICE")
                  ? "ORDER BY DEVICE needs ALIGN BY DEVICE"
                  : "ORDER BY TIMESERIES needs SELECT LAST");
    } else if (isName
        && (args.tokens().is(token, "DEVICE")
            || (!statement.byDevice() && partTitles.contains(args.name(token))))) {
      return statement.byDevice() ? 1 : 1 + partTitles.indexOf(args.name(token));
    } else if (!key.has(Node.Op.NAME) && !key.has(Node.Op.TIME)) {
      throw args.tokens().unsupported(token, "ORDER BY a constant or a position, on paths,");
    }
    Node node =
        isEndTime(key) && nodes.contains(END)
            ? END
            : names.one(withAliases(key), "A key of ORDER BY");
    boolean aggregated = !rows.fillsOperands() && rows.kind() != RowShape.Kind.STORED;
    if (aggregated ? outsideAggregates(node) != null : node.has(TypedColumns::isAggregate)) {
      throw invalid(
          "A key of ORDER BY must be an aggregate if the select list has aggregates, and only then");
    }
    if (!nodes.contains(node)) {
      nodes.add(node);
    }
    return 1 + partTitles.size() + nodes.indexOf(node);
  }

  Planned plan() {
    List<String> titles = new ArrayList<>(partTitles);
    outputs.forEach(output -> titles.add(output.title));
    boolean hasSeries = false;
    for (int i = 0; i < nodes.size() && !hasSeries; i++) {
      hasSeries = nodes.get(i).has(Node.Op.COLUMN);
    }
    if (!hasSeries) {
      List<DataType> types =
          Lists.joined(
              hasTime() ? List.of(DataType.TIMESTAMP) : List.of(),
              Collections.nCopies(partTitles.size(), DataType.TEXT));
      return new Planned(Given.none(types), partTitles, hasTime());
    }
    List<Ordering.Key> order = order();
    Plan all =
        partTitles.isEmpty()
            ? sorted(new PartPlanner(this, Ref.WHOLE, nodes).plan(), order)
            : new Parts(this).plan(order);
    Types types = new Types(run.database().precision(), run.zone(), true);
    List<Expr> columns = Slot.all(all.types());
    List<Expr> shown = new ArrayList<>(columns.subList(hasTime() ? 0 : 1, 1 + partTitles.size()));
    for (int i = 0; i < outputs.size(); i++) {
      Expr column = columns.get(1 + partTitles.size() + i);
      shown.add(isTicks(outputs.get(i).node) ? types.cast(column, DataType.INT64) : column);
    }
    return new Planned(
        Project.of(statement.page().cut(all, args), shown), titles, hasTime(), partTitles.size());
  }

  /** Returns whether a time is shown as a number, as IoTDB's paths have it. */
  private boolean isTicks(Node node) {
    boolean picksTime =
        (node.isCall("max_by") || node.isCall("min_by")) && node.arg(0).op() == Node.Op.TIME;
    return (picksTime || node.equals(END)) && run.session().caller().iotdbTitles();
  }

  static Plan sorted(Plan plan, List<Ordering.Key> order) {
    return plan.sorted(keys(plan.types(), order));
  }

  static List<SortKey> keys(List<DataType> types, List<Ordering.Key> order) {
    return order.stream()
        .map(
            key ->
                new SortKey(
                    new Slot(key.column(), types.get(key.column())),
                    key.descending(),
                    key.nullsFirst()))
        .toList();
  }
}
