package io.infill.sql.table.query;

import static io.infill.fill.run.Refusals.invalid;
import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.fill.Condition.Comparison;
import io.infill.fill.Fill;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.Types;
import io.infill.fill.group.Grouping;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.LimitOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.ops.Numbers;
import io.infill.fill.over.Frame;
import io.infill.fill.over.WindowCall;
import io.infill.fill.over.WindowFunction;
import io.infill.fill.over.WindowOperator;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableColumn;
import io.infill.sql.bind.BinCalls;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.Calls;
import io.infill.sql.bind.Stage;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.TimesOf;
import io.infill.sql.table.grammar.TableSqlParser.CountContext;
import io.infill.sql.table.grammar.TableSqlParser.TailContext;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans one SELECT on tables, in this order: WHERE, groups, HAVING, window functions, the missing
 * bins, estimates, the select list, FILL, DISTINCT, ORDER BY and the page.
 */
final class SelectPlanner {
  private final QueryPlanner planner;
  private final Execution run;
  private final Clauses query;
  private final @Nullable TailContext tail;
  private final Subqueries subqueries;

  SelectPlanner(
      QueryPlanner planner,
      Clauses query,
      @Nullable TailContext tail,
      Names names,
      QueryPlanner.@Nullable Named named) {
    this.planner = planner;
    this.query = query;
    this.tail = tail;
    run = planner.run;
    subqueries = new Subqueries(planner, names, named);
  }

  Clauses clauses() {
    return query;
  }

  boolean hasFill() {
    return tail != null && tail.fill() != null;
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
        .count(count == null ? ABSENT : Reader.index(count), what, otherwise);
  }

  Relation plan() {
    return plan(query, List.of());
  }

  /**
   * Plans other clauses in place of its own. The page is cut for each value of some first columns.
   */
  Relation plan(Clauses clauses, List<Node> perKeys) {
    List<Node> items = clauses.items().stream().map(Clauses.Item::node).toList();
    FillMethod fill =
        tail == null || tail.fill() == null
            ? null
            : new FillMethod(run, planner.reader, tail.fill(), items.size());
    Fill bridge = fill == null ? Fill.none() : fill.bridge();
    boolean estimates = TableEstimates.areNeeded(clauses, bridge);
    boolean plain =
        !clauses.isGrouped()
            && clauses.slicing() == null
            && items.stream().noneMatch(SelectPlanner::needsOtherRows);
    // The distinct rows of a table are its groups, which statistics can give.
    boolean asGroups = clauses.distinct() && plain && !estimates;
    List<Node> groups = asGroups ? items : clauses.groups();
    boolean grouped = asGroups || clauses.isGrouped();
    Node clock =
        fill == null || grouped || clauses.distinct() || clauses.slicing() != null
            ? null
            : timesOf(clauses);
    Clauses read = clock == null ? clauses : clauses.without(clock);
    Staged staged = rows(read, groups, grouped, fill, null);
    Stage stage = staged.stage;
    Map<Node, Expr> estimated =
        !estimates
            ? Map.of()
            : new TableEstimates(
                    run,
                    read,
                    stage,
                    staged.lines.get(),
                    change -> rows(read, groups, grouped, fill, change).stage)
                .apply(bridge);
    List<Node> nodes = new ArrayList<>(items);
    if (fill != null) {
      nodes.replaceAll(FillMethod::toFill);
    }
    Map<Node, Integer> columns = new HashMap<>();
    for (int i = clauses.order().isEmpty() ? -1 : items.size() - 1; i >= 0; i--) {
      columns.put(items.get(i), i);
    }
    for (Clauses.Order key : clauses.order()) {
      if (columns.putIfAbsent(key.node(), nodes.size()) == null) {
        nodes.add(key.node());
      }
    }
    if (clock != null) {
      nodes.add(clock);
    }
    List<Expr> values = new ArrayList<>(stage.binder().all(nodes));
    for (int i = 0; !estimated.isEmpty() && i < items.size(); i++) {
      values.set(i, estimated.getOrDefault(nodes.get(i), values.get(i)));
    }
    Operator plan = ProjectOperator.of(stage.plan(), values);
    if (fill != null) {
      plan =
          fill.apply(
              plan, i -> isNeverNull(clauses, items.get(i)) || items.get(i).has(Calls::isBand));
      plan = FillMethod.showingFilled(plan, items);
    }
    if (clock != null) {
      plan = FilterOperator.of(plan, plan.slot(nodes.size() - 1));
    }
    if (clauses.distinct() && !asGroups) {
      if (nodes.size() > items.size()) {
        throw invalid("With DISTINCT, each key of ORDER BY must be in the select list");
      }
      plan = Grouping.distinct(plan);
    }
    List<SortKey> order = new ArrayList<>();
    for (Clauses.Order key : clauses.order()) {
      order.add(key.on(plan.slot(Objects.requireNonNull(columns.get(key.node())))));
    }
    plan = perKeys.isEmpty() ? page(plan, order) : pageOfEach(plan, perKeys.size(), order);
    int time =
        IntStream.range(0, items.size())
            .filter(i -> isNeverNull(clauses, items.get(i)))
            .findFirst()
            .orElse(-1);
    return Relation.of(
        nodes.size() == items.size() && perKeys.isEmpty()
            ? plan
            : ProjectOperator.of(plan, Slot.range(plan.types(), 0, items.size())),
        clauses.items().stream().map(Clauses.Item::title).toList(),
        time);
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

  private Operator page(Operator plan, List<SortKey> order) {
    long needed = Numbers.later(offset(), limit());
    Operator first =
        !order.isEmpty()
            ? plan.sorted(order, needed)
            : needed == Long.MAX_VALUE ? plan : plan.first(needed);
    return LimitOperator.of(first, offset(), limit());
  }

  private Operator pageOfEach(Operator plan, int keyCount, List<SortKey> order) {
    if (offset() == 0 && limit() == Long.MAX_VALUE) {
      return plan;
    }
    Types types = Binder.ofConstants(run).types();
    WindowCall number =
        WindowCall.of(types, WindowFunction.ROW_NUMBER, List.of(), false, Frame.USUAL);
    Operator numbered =
        WindowOperator.of(plan, Slot.range(plan.types(), 0, keyCount), order, List.of(number));
    Expr row = numbered.slot(plan.width());
    return numbered.where(
        Logic.and(
            Comparisons.of(types, Comparison.GREATER, row, Literal.of(offset())),
            Comparisons.of(
                types,
                Comparison.LESS_OR_EQUAL,
                row,
                Literal.of(Numbers.later(offset(), limit())))));
  }

  /** Some rows, and how they form series. */
  private record Staged(Stage stage, Supplier<Timelines> lines) {}

  /**
   * Returns the rows from which the select list is computed.
   *
   * @param change what an estimate makes of the condition, to see the rows that it learns from
   */
  private Staged rows(
      Clauses clauses,
      List<Node> groups,
      boolean grouped,
      @Nullable FillMethod fill,
      @Nullable UnaryOperator<Expr> change) {
    Relation from = clauses.from();
    Stage stage = new Stage(run, false, from.plan(), this::ofRows);
    Table stored = from.stored();
    if (stored != null) {
      stage.setDevices(stored.tags().stream().map(from.plan()::slot).toList());
    }
    Expr condition = where(stage, clauses, change == null ? UnaryOperator.identity() : change);
    Stage filtered = stage;
    Operator scan = stage.plan();
    Clauses.Slicing slicing = clauses.slicing();
    if (slicing != null) {
      stage = new Slices(run, clauses, slicing, stage).stage(subqueries);
    } else if (grouped) {
      Groups planned = new Groups(run, clauses, groups, stage, subqueries);
      Supplier<Timelines> lines = () -> planned.timelines(scan, condition);
      return new Staged(planned.stage(condition, planner.reader, lines, change == null), lines);
    }
    new WindowCalls(planner.reader, stage).addAll(clauses.outputs());
    return new Staged(stage, () -> Timelines.ofRows(run, clauses, filtered, scan, condition, fill));
  }

  private static void requireTime(Clauses clauses, @Nullable TimesOf test) {
    if (test != null && !clauses.from().isTime(test.time())) {
      throw invalid("Only the time can be IN TIMES(...), and not " + test.time().text());
    }
  }

  private @Nullable Expr ofRows(Stage stage, Node node) {
    return node.op() == Node.Op.COLUMN
        ? stage.plan().slot(Field.columnOf(node))
        : subqueries.lookup(stage, node);
  }

  /**
   * What can narrow the reading goes first; but diff must see the rows that tests of fields drop.
   */
  private static Expr where(Stage stage, Clauses clauses, UnaryOperator<Expr> change) {
    Table stored = clauses.from().stored();
    boolean hasDiff =
        clauses.where().stream().anyMatch(part -> part.has(each -> each.isCall("diff")));
    List<Expr> early = new ArrayList<>();
    List<Node> late = new ArrayList<>();
    for (Node part : clauses.where()) {
      part.forEach(each -> requireTime(clauses, TimesOf.of(each)));
      boolean waits =
          hasDiff
              && part.has(
                  each ->
                      each.isCall("diff")
                          || (each.op() == Node.Op.COLUMN
                              && (stored == null
                                  || stored.column(Field.columnOf(each)).role()
                                      == TableColumn.Role.FIELD)));
      if (waits) {
        late.add(part);
      } else {
        early.add(stage.binder().condition(part, "WHERE"));
      }
    }
    Expr condition = change.apply(Logic.and(early));
    stage.setPlan(stage.plan().where(condition));
    if (!late.isEmpty()) {
      stage.where(Node.of(Node.Op.AND, "AND", null, late), "WHERE");
    }
    return condition;
  }
}
