package io.infill.sql.table.query;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Fill;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Policy;
import io.infill.fill.over.Frame;
import io.infill.fill.over.WindowCall;
import io.infill.fill.over.WindowFunction;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Aggregation;
import io.infill.fill.plan.Plan.FillNulls;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.Window;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.request.Fronts;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.ResultFill;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.TimesOf;
import io.infill.sql.table.grammar.TableSqlParser.CountContext;
import io.infill.sql.table.grammar.TableSqlParser.SamplingContext;
import io.infill.sql.table.grammar.TableSqlParser.TailContext;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans one SELECT on tables, in this order: a fill at instants, WHERE, groups, HAVING, window
 * functions, the missing bins, estimates, the select list, its fill, DISTINCT, ORDER BY and the
 * page.
 */
final class SelectPlanner {
  private final QueryPlanner planner;
  private final Execution run;
  private final Clauses query;
  private final @Nullable TailContext tail;
  private final Subqueries subqueries;
  private final RowsPlanner rows;
  private final boolean samples;

  /** That of FILL(…), unless the rows of FROM have been filled. */
  private final @Nullable Fill ofResults;

  SelectPlanner(
      QueryPlanner planner,
      Clauses written,
      List<SamplingContext> sampling,
      @Nullable TailContext tail,
      Names names,
      QueryPlanner.@Nullable Named named) {
    this.planner = planner;
    this.tail = tail;
    run = planner.run;
    subqueries = new Subqueries(planner, names, named);
    RowsPlanner own = new RowsPlanner(run, planner.reader, subqueries);
    samples = !sampling.isEmpty();
    Sampling sampled = Sampling.of(run, planner.reader.args(), sampling, written, own);
    query = sampled.clauses();
    ofResults = sampled.ofResults();
    rows = ofResults == null ? own : new RowsPlanner(run, planner.reader, subqueries, ofResults);
    if (samples && tail != null && tail.fill() != null) {
      throw planner
          .reader
          .args()
          .tokens()
          .syntaxError(
              Reader.index(tail.fill()), "FILL METHOD does not go with FILL(...) or EVERY");
    }
  }

  Clauses clauses() {
    return query;
  }

  boolean hasFill() {
    return samples || (tail != null && tail.fill() != null);
  }

  long offset() {
    return count(tail == null ? null : tail.offset, "offset", 0);
  }

  long limit() {
    return count(tail == null ? null : tail.limit, "limit", Long.MAX_VALUE);
  }

  private long count(@Nullable CountContext count, String what, long otherwise) {
    return planner
        .reader
        .args()
        .count(count == null ? Arguments.ABSENT : Reader.index(count), what, otherwise);
  }

  /** The rows of one that is {@code nested} end in the columns that tell their series apart. */
  Relation plan(boolean nested) {
    return plan(query, List.of(), nested);
  }

  /**
   * Plans other clauses in place of its own. The page is cut for each value of some first columns.
   */
  Relation plan(Clauses clauses, List<Node> perKeys, boolean nested) {
    List<Node> items = clauses.items().stream().map(Clauses.Item::node).toList();
    FillMethod method =
        tail == null || tail.fill() == null
            ? null
            : new FillMethod(run, planner.reader, tail.fill(), items.size());
    Fill fill = ofResults != null ? ofResults : method == null ? Fill.none() : method.bridge();
    boolean estimates = TableEstimates.areNeeded(clauses, fill);
    boolean plain =
        !clauses.isGrouped()
            && clauses.slicing() == null
            && items.stream().noneMatch(SelectPlanner::needsOtherRows);
    // The distinct rows of a table are its groups, which statistics can give.
    boolean asGroups = clauses.distinct() && plain && !estimates && ofResults == null;
    List<Node> groups = asGroups ? items : clauses.isGrouped() ? clauses.groups() : null;
    Node clock =
        method == null || groups != null || clauses.distinct() || clauses.slicing() != null
            ? null
            : timesOf(clauses);
    Clauses read = clock == null ? clauses : clauses.without(clock);
    RowsPlanner.Staged staged =
        rows.plan(
            read,
            groups,
            plain && ofResults != null ? widening(clauses, ofResults) : UnaryOperator.identity(),
            true);
    Stage stage = staged.stage();
    Supplier<RowSeries> layout = () -> staged.layout(method);
    Map<Node, Expr> estimated =
        !estimates
            ? Map.of()
            : new TableEstimates(
                    run,
                    read,
                    stage,
                    layout.get(),
                    change -> rows.plan(read, groups, change, false).stage())
                .apply(fill);

    SelectList list = new SelectList(items, method != null || ofResults != null);
    List<Integer> order = clauses.order().stream().map(key -> list.columnOf(key.node())).toList();
    boolean sortsByOthers = list.nodes.size() > items.size();
    List<Origin> origins =
        nested
            ? list.origins(clauses.isGrouped() || clauses.slicing() != null ? layout.get() : null)
            : null;
    int width = nested && !clauses.distinct() ? list.nodes.size() : items.size();
    int clockColumn = clock == null ? -1 : list.add(clock);
    RowSeries series = ofResults == null ? null : layout.get();
    List<Integer> seriesColumns =
        series == null ? List.of() : series.groups().stream().map(list::add).toList();
    int timeColumn =
        series == null || series.time() == null ? FillNulls.NO_TIME : list.add(series.time());

    if (series != null && series.time() == null && groups == null && usesNeighbours(fill)) {
      throw Refusals.invalid("This fill needs rows with a time; select one in the subquery");
    }

    // Groups have no columns but the items, and DISTINCT keeps no other that tells series apart.
    List<Expr> values =
        new ArrayList<>(
            stage
                .binder()
                .all(
                    asGroups && !sortsByOthers ? list.nodes.subList(0, items.size()) : list.nodes));
    for (int i = 0; !estimated.isEmpty() && i < items.size(); i++) {
      values.set(i, estimated.getOrDefault(list.nodes.get(i), values.get(i)));
    }
    Map<Integer, Policy.Method> named = FillMethod.toName(items, stage, values, method, fill);
    Plan plan = Project.of(stage.plan(), values);
    IntPredicate stays =
        i ->
            isNeverNull(clauses, items.get(i))
                || (items.get(i).has(Calls::isBand) && !named.containsKey(i));
    if (method != null) {
      plan = FillMethod.showingFilled(method.apply(plan, stays), items, named);
    } else if (series != null) {
      IntPredicate fills =
          i ->
              i < items.size()
                  && !stays.test(i)
                  && !series.groups().contains(items.get(i))
                  && !isOfDevice(clauses, items.get(i));
      Expr shown =
          staged.isWidened()
              ? new TimeBounds(staged.written(), series.timeColumn()).admits(plan.slot(timeColumn))
              : Literal.TRUE;
      plan =
          FillMethod.showingFilled(
              filled(plan, fill, seriesColumns, timeColumn, fills, shown), items, named);
    }
    if (clock != null) {
      plan = plan.where(plan.slot(clockColumn));
    }
    if (clauses.distinct() && !asGroups) {
      if (sortsByOthers) {
        throw Refusals.invalid("With DISTINCT, each key of ORDER BY must be in the select list");
      }
      plan = Aggregation.distinct(firstColumns(plan, items.size()));
    }
    List<SortKey> keys = new ArrayList<>();
    for (Clauses.Order key : clauses.order()) {
      keys.add(key.on(plan.slot(order.get(keys.size()))));
    }
    plan =
        perKeys.isEmpty()
            ? plan.sorted(keys).page(offset(), limit())
            : pageOfEach(plan, perKeys.size(), keys);
    int time =
        IntStream.range(0, items.size())
            .filter(i -> isNeverNull(clauses, items.get(i)))
            .findFirst()
            .orElse(-1);
    return Relation.of(
        firstColumns(plan, width),
        clauses.items().stream().map(Clauses.Item::title).toList(),
        time,
        i -> origins == null ? Origin.NONE : origins.get(i).within(width));
  }

  private static boolean usesNeighbours(Fill fill) {
    return Arrays.stream(DataType.values())
        .anyMatch(type -> Fronts.inner(fill).forType(type, false).usesNeighbours());
  }

  private static Plan firstColumns(Plan plan, int count) {
    return plan.width() == count ? plan : Project.of(plan, Slot.range(plan.types(), 0, count));
  }

  /** A fill with a written range also takes its neighbours from outside the times of WHERE. */
  private static UnaryOperator<Expr> widening(Clauses clauses, Fill fill) {
    ResultFill results = new ResultFill(type -> Fronts.inner(fill).forType(type, false));
    long before = results.reach(List.of(DataType.values()), policy -> policy.reachBefore(0));
    long after = results.reach(List.of(DataType.values()), policy -> policy.reachAfter(0));
    int time = clauses.from().findTime().map(Field::column).orElse(-1);
    boolean reaches =
        (before | after) != 0
            && clauses.where().stream().noneMatch(test -> test.has(node -> node.isCall("diff")));
    return condition ->
        reaches ? new TimeBounds(condition, time).widened(before, after) : condition;
  }

  private static Plan filled(
      Plan rows, Fill fill, List<Integer> groups, int time, IntPredicate fills, Expr shown) {
    List<Integer> order = time == FillNulls.NO_TIME ? groups : Lists.joined(groups, List.of(time));
    return new ResultFill(type -> Fronts.inner(fill).forType(type, false))
        .of(
            rows.sorted(SortKey.ascending(order.stream().map(rows::slot).toList())),
            groups,
            time,
            fills,
            shown);
  }

  /**
   * Returns the test {@code time IN TIMES(x)}, which picks rows only once they have served the
   * fill.
   */
  private static @Nullable Node timesOf(Clauses clauses) {
    return clauses.where().stream()
        .filter(part -> TimesOf.of(part) != null)
        .findFirst()
        .orElse(null);
  }

  private static boolean needsOtherRows(Node node) {
    return node.has(
        part ->
            part.op() == Node.Op.WINDOW || part.op() == Node.Op.SUBQUERY || part.isCall("diff"));
  }

  /** Returns whether a node is a stored table's time, or a bin of it. */
  private static boolean isNeverNull(Clauses clauses, Node node) {
    return clauses.from().stored() != null
        && clauses.from().isTime(BinCalls.input(node).orElse(node));
  }

  /** Returns whether a node is a stored table's tag or attribute. */
  private static boolean isOfDevice(Clauses clauses, Node node) {
    return clauses.from().stored() != null
        && node.op() == Node.Op.COLUMN
        && !clauses.from().isField(node);
  }

  private Plan pageOfEach(Plan plan, int keyCount, List<SortKey> order) {
    if (offset() == 0 && limit() == Long.MAX_VALUE) {
      return plan;
    }
    WindowCall number =
        WindowCall.of(
            Binder.ofConstants(run).types(),
            WindowFunction.ROW_NUMBER,
            List.of(),
            false,
            Frame.USUAL);
    Plan numbered = new Window(plan, Slot.range(plan.types(), 0, keyCount), order, List.of(number));
    Expr row = numbered.slot(plan.width());
    return numbered.where(
        Logic.and(
            Comparisons.of(Comparison.GREATER, row, Literal.of(offset())),
            Comparisons.of(
                Comparison.LESS_OR_EQUAL, row, Literal.of(Numbers.later(offset(), limit())))));
  }
}
