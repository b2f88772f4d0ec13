package io.infill.sql.table.query;

import io.infill.engine.DataType;
import io.infill.fill.Fill;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Logic;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.table.Table;
import io.infill.sql.bind.Stage;
import io.infill.sql.bind.SuspectCalls;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.TimesOf;
import io.infill.sql.table.parse.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Plans the rows from which a select list is computed: WHERE, then groups or slices, then window
 * functions.
 *
 * @param ofTotals the fill whose options a total with the method 'estimate' takes
 */
record RowsPlanner(Execution run, Reader reader, Subqueries subqueries, Fill ofTotals) {
  RowsPlanner(Execution run, Reader reader, Subqueries subqueries) {
    this(run, reader, subqueries, Fill.none());
  }

  /**
   * Some rows, and how they form series.
   *
   * @param written the condition of WHERE
   * @param isWidened whether the rows meet another one
   */
  record Staged(
      Stage stage,
      Expr written,
      boolean isWidened,
      Function<@Nullable FillMethod, RowSeries> layouts) {
    RowSeries layout(@Nullable FillMethod fill) {
      return layouts.apply(fill);
    }
  }

  /** Returns a stage on the rows of FROM. */
  Stage from(Clauses query) {
    return from(query.from());
  }

  Stage from(Relation from) {
    Stage stage =
        new Stage(
            run,
            false,
            from.plan(),
            (own, node) ->
                node.op() == Node.Op.COLUMN
                    ? own.plan().slot(Field.columnOf(node))
                    : SuspectCalls.isOne(node)
                        ? from.suspects(run, node)
                        : subqueries.lookup(own, node));
    Table stored = from.stored();
    if (stored != null) {
      stage.setDevices(stored.tags().stream().map(from.plan()::slot).toList());
    }
    return stage;
  }

  /**
   * Returns the rows.
   *
   * @param groups the keys, if the rows are grouped
   * @param change what a fill or an estimate makes of the condition, to see the rows that it draws
   *     on
   * @param addsBins false to read date_bin_gapfill as date_bin
   */
  Staged plan(
      Clauses query, @Nullable List<Node> groups, UnaryOperator<Expr> change, boolean addsBins) {
    Stage rows = from(query);
    Expr written = early(rows, query);
    Expr condition = change.apply(written);
    where(rows, query, condition);
    boolean isWidened = !condition.equals(written);
    IntFunction<RowSeries.Unbounded> unbounded = time -> unbounded(query, change, time);
    Clauses.Slicing slicing = query.slicing();
    if (slicing == null && groups != null) {
      Groups planned = new Groups(run, query, groups, rows, subqueries, ofTotals);
      RowSeries layout = planned.layout(unbounded);
      return new Staged(
          planned.stage(condition, reader, layout, addsBins), written, isWidened, unused -> layout);
    }
    Stage stage = slicing == null ? rows : new Slices(run, query, slicing, rows).stage(subqueries);
    new WindowCalls(reader, stage).addAll(query.outputs());
    return new Staged(
        stage,
        written,
        isWidened,
        fill ->
            slicing != null
                ? new RowSeries(slicing.partition(), slicing.slice(), unbounded)
                : layout(query, rows, fill, unbounded));
  }

  /**
   * A stored table's rows are those of its devices. Others go by FILL_GROUP and TIME_COLUMN, or by
   * where they come from.
   */
  private static RowSeries layout(
      Clauses query,
      Stage rows,
      @Nullable FillMethod fill,
      IntFunction<RowSeries.Unbounded> unbounded) {
    Relation from = query.from();
    Table table = from.stored();
    List<Node> items = query.items().stream().map(Clauses.Item::node).toList();
    if (table != null) {
      return new RowSeries(
          table.tags().stream().map(Field::unnamed).toList(), from.time().node(), unbounded);
    } else if (fill == null) {
      Origin origin = Origin.of(items, query::tests);
      Node time =
          origin.time() >= 0
              ? Field.unnamed(origin.time())
              : from.findTime().map(Field::node).orElse(null);
      return new RowSeries(origin.keyNodes(), time, unbounded);
    }
    List<DataType> types =
        items.stream()
            .map(
                item -> item.has(TableEstimates::isCall) ? DataType.DOUBLE : rows.bind(item).type())
            .toList();
    int time = fill.time(types);
    return new RowSeries(
        fill.groups().stream().map(items::get).toList(),
        time < 0 || types.get(time) != DataType.TIMESTAMP ? null : items.get(time),
        unbounded);
  }

  /** diff counts from the first row that WHERE admits, so with it the bounds stay. */
  private RowSeries.Unbounded unbounded(Clauses query, UnaryOperator<Expr> change, int time) {
    Stage rows = from(query);
    TimeBounds bounds = new TimeBounds(change.apply(early(rows, query)), time);
    where(rows, query, hasDiff(query) ? bounds.condition() : bounds.unbounded());
    return new RowSeries.Unbounded(rows, bounds, query.from().stored() != null);
  }

  private static boolean hasDiff(Clauses query) {
    return query.where().stream().anyMatch(part -> part.has(each -> each.isCall("diff")));
  }

  /**
   * What can narrow the reading goes first; but diff must see the rows that tests of fields drop.
   */
  private static boolean waitsForDiff(Relation from, Node part) {
    return part.has(
        each ->
            each.isCall("diff")
                || (each.op() == Node.Op.COLUMN && (from.stored() == null || from.isField(each))));
  }

  /** Returns the part of WHERE that waits for nothing. */
  private static Expr early(Stage stage, Clauses query) {
    boolean hasDiff = hasDiff(query);
    List<Expr> early = new ArrayList<>();
    for (Node part : query.where()) {
      part.forEach(each -> requireTime(query, TimesOf.of(each)));
      if (!hasDiff || !waitsForDiff(query.from(), part)) {
        early.add(stage.binder().filter(part, "WHERE"));
      }
    }
    return Logic.and(early);
  }

  private static void where(Stage stage, Clauses query, Expr early) {
    stage.setPlan(stage.plan().where(early));
    if (hasDiff(query)) {
      stage.where(
          Node.of(
              Node.Op.AND,
              "AND",
              null,
              query.where().stream().filter(part -> waitsForDiff(query.from(), part)).toList()),
          "WHERE");
    }
  }

  private static void requireTime(Clauses query, @Nullable TimesOf test) {
    if (test != null && !query.from().isTime(test.time())) {
      throw Refusals.invalid("Only the time can be IN TIMES(...), and not " + test.time().text());
    }
  }
}
