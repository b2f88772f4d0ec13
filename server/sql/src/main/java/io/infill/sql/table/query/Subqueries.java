package io.infill.sql.table.query;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.unsupported;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.Types;
import io.infill.fill.join.JoinKind;
import io.infill.fill.math.Numbers;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.Aggregation;
import io.infill.fill.plan.Plan.Join;
import io.infill.fill.plan.Plan.Membership;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.rule.Lowering;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.Stage;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import io.infill.sql.table.grammar.TableSqlParser.SubqueryContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Binds the subqueries in the expressions of one SELECT. One that names no outer column and is
 * small becomes a constant, which a scan can use. Any other is grouped by its side of the
 * equalities that tie it to the outer query, and joined to the outer rows.
 */
record Subqueries(QueryPlanner planner, Names names, QueryPlanner.@Nullable Named named) {

  private static final String MANY_ROWS =
      "A subquery that stands for one value gives more than one row";

  /**
   * A subquery's rows for all outer rows at once: its keys, then its columns.
   *
   * @param keys the outer side of each equality
   * @param ofNoRows what an aggregate without GROUP BY gives for a key that has no rows
   */
  private record Inner(Plan plan, List<Expr> keys, @Nullable Expr ofNoRows) {
    List<Expr> ownKeys() {
      return Slot.range(plan.types(), 0, keys.size());
    }

    Expr value() {
      if (plan.width() != keys.size() + 1) {
        throw invalid(
            "This subquery must give one column, but gives " + (plan.width() - keys.size()));
      }
      return plan.slot(keys.size());
    }
  }

  @Nullable Expr lookup(Stage stage, Node node) {
    if (node.op() != Node.Op.SUBQUERY) {
      return null;
    }
    Inner inner = inner(stage, planner.subquery(node.detail(SubqueryContext.class), named, names));
    return stage.hold(
        node,
        switch (node.text()) {
          case "" -> scalar(stage, inner);
          case "EXISTS" -> exists(stage, inner);
          case "ANY", "ALL" -> throw invalid(node.text() + " must follow a comparison");
          default -> quantified(stage, inner, node);
        });
  }

  /** Binds {@code time IN (subquery)} as a list, from which a fill can take its instants. */
  Expr listed(Stage stage, Node node) {
    Inner inner = inner(stage, planner.subquery(node.detail(SubqueryContext.class), named, names));
    if (!inner.keys.isEmpty()) {
      throw unsupported("A fill at the instants of a correlated subquery");
    }
    Expr time = stage.bind(node.arg(0));
    Types.common(time.type(), inner.value().type());
    return Lowering.amongInstants(stage.types(), time, inner.plan);
  }

  private Inner inner(Stage stage, SelectPlanner select) {
    Clauses query = select.clauses();
    List<Node> own = new ArrayList<>();
    List<Node> keys = new ArrayList<>();
    List<Expr> outerKeys = new ArrayList<>();
    for (Node part : query.where()) {
      int side = outerSide(part);
      if (side < 0) {
        own.add(part);
      } else {
        keys.add(part.arg(1 - side));
        outerKeys.add(stage.bind(outside(part.arg(side))));
      }
    }
    if (keys.isEmpty()) {
      return new Inner(select.plan(false).plan(), List.of(), null);
    }
    boolean totals = query.isGrouped() && query.groups().isEmpty();
    boolean crossesKeys =
        select.hasFill()
            || query.slicing() != null
            || query.outputs().stream()
                .anyMatch(
                    node -> node.has(part -> part.op() == Node.Op.WINDOW || part.isCall("diff")))
            || (totals && (query.having() != null || select.offset() > 0 || select.limit() == 0));
    if (crossesKeys) {
      throw unsupported(
          "A correlated subquery with FILL, TIMESERIES, diff, a window function, or HAVING without GROUP BY");
    }
    List<Clauses.Item> items =
        Lists.joined(keys.stream().map(key -> new Clauses.Item(key, "")).toList(), query.items());
    List<Node> groups = query.isGrouped() ? Lists.joined(keys, query.groups()) : List.of();
    Clauses keyed =
        new Clauses(
            query.from(),
            items,
            own,
            null,
            query.isGrouped(),
            groups,
            query.having(),
            query.distinct(),
            query.order());
    return new Inner(
        select.plan(keyed, keys, false).plan(), outerKeys, totals ? ofNoRows(select, query) : null);
  }

  private static Expr ofNoRows(SelectPlanner select, Clauses query) {
    List<Node> never = List.of(Node.of(new Constant(Constant.Kind.BOOLEAN, "false")));
    Clauses empty =
        new Clauses(
            query.from(), query.items(), never, null, true, List.of(), null, false, List.of());
    Plan plan = select.plan(empty, List.of(), false).plan();
    return Lowering.ofSubquery(
        plan, 1, plan.slot(0).type(), rows -> Literal.of(rows.column(0).cell(0)));
  }

  /**
   * Returns the side of an equality that names only outer columns, while the other names none; or
   * -1.
   */
  private static int outerSide(Node test) {
    for (int side = 0;
        side < 2 && test.op() == Node.Op.COMPARE && test.text().equals("=");
        side++) {
      if (test.arg(side).has(Node.Op.OUTER)
          && !namesOwnColumn(test.arg(side))
          && !test.arg(1 - side).has(Node.Op.OUTER)) {
        return side;
      }
    }
    return -1;
  }

  private static boolean namesOwnColumn(Node node) {
    return node.op() == Node.Op.COLUMN
        || node.op() == Node.Op.SUBQUERY
        || (node.op() != Node.Op.OUTER
            && node.args().stream().anyMatch(Subqueries::namesOwnColumn));
  }

  private static Node outside(Node node) {
    return node.op() == Node.Op.OUTER ? node.arg(0) : node.map(Subqueries::outside);
  }

  /**
   * Adds to the outer rows some aggregates of the inner rows that have their keys; null if none
   * has.
   */
  private static List<Expr> join(
      Stage stage,
      Plan inner,
      List<Expr> innerKeys,
      List<Expr> outerKeys,
      List<AggregateCall> calls) {
    Plan groups = new Aggregation(inner, innerKeys, calls);
    int width = stage.plan().width();
    List<Expr> tests = new ArrayList<>();
    for (int i = 0; i < innerKeys.size(); i++) {
      tests.add(
          Comparisons.of(
              stage.types(),
              Comparison.EQUAL,
              outerKeys.get(i),
              new Slot(width + i, innerKeys.get(i).type())));
    }
    Plan joined = Join.of(stage.types(), stage.plan(), groups, JoinKind.LEFT, Logic.and(tests));
    stage.setPlan(joined);
    return Slot.range(joined.types(), width + innerKeys.size(), joined.width());
  }

  private static Expr onlyNaN(Types types, Expr value) {
    Expr none = Literal.nullOf(value.type());
    Expr nan = Literal.of(DataType.DOUBLE, Double.doubleToLongBits(Double.NaN));
    return Numbers.isReal(value.type())
        ? Logic.choose(Comparisons.of(types, Comparison.EQUAL, value, nan), value, none)
        : none;
  }

  private Expr exists(Stage stage, Inner inner) {
    if (inner.ofNoRows != null) {
      return Literal.TRUE;
    } else if (inner.keys.isEmpty()) {
      return Lowering.ofSubquery(
          Project.of(inner.plan, List.of()),
          1,
          DataType.BOOLEAN,
          rows -> rows.size() > 0 ? Literal.TRUE : Literal.FALSE);
    }
    return Logic.not(
        Logic.isNull(
            join(stage, inner.plan, inner.ownKeys(), inner.keys, List.of(AggregateCall.countRows()))
                .get(0)));
  }

  private Expr scalar(Stage stage, Inner inner) {
    Expr value = inner.value();
    if (inner.keys.isEmpty()) {
      return Lowering.ofSubquery(
          inner.plan,
          2,
          value.type(),
          rows -> {
            Expr only =
                rows.size() == 0
                    ? Literal.nullOf(value.type())
                    : Literal.of(rows.column(0).cell(0));
            return Logic.failWhere(rows.size() > 1 ? Literal.TRUE : Literal.FALSE, only, MANY_ROWS);
          });
    }
    List<Expr> found =
        join(
            stage,
            inner.plan,
            inner.ownKeys(),
            inner.keys,
            List.of(AggregateCall.countRows(), AggregateCall.greatest(value)));
    Expr many = Comparisons.of(stage.types(), Comparison.GREATER, found.get(0), Literal.of(1));
    Expr only = Logic.failWhere(many, found.get(1), MANY_ROWS);
    return inner.ofNoRows == null
        ? only
        : Logic.choose(Logic.isNull(found.get(0)), inner.ofNoRows, only);
  }

  private Expr quantified(Stage stage, Inner inner, Node node) {
    Comparison kind = Binder.comparison(node.text().substring(0, node.text().indexOf(' ')));
    Expr sought = stage.bind(node.arg(0));
    if (inner.ofNoRows != null) {
      return Comparisons.of(stage.types(), kind, sought, scalar(stage, inner));
    }
    boolean all = node.text().endsWith("ALL");
    // A value differs from all members if it equals none.
    boolean equalsNone = all && kind == Comparison.NOT_EQUAL;
    Expr found =
        any(stage, inner, equalsNone ? Comparison.EQUAL : kind, all && !equalsNone, sought);
    return all ? Logic.not(found) : found;
  }

  /** Returns whether a comparison holds for any member, or else whether it fails for any. */
  private Expr any(Stage stage, Inner inner, Comparison kind, boolean fails, Expr given) {
    Types types = stage.types();
    Expr value = inner.value();
    Expr sought = types.toward(given, value.type());
    Types.common(sought.type(), value.type());
    boolean seeks = kind == Comparison.EQUAL && !fails;
    Plan before = stage.plan();
    Expr joined = byJoins(stage, inner, kind, fails, sought);
    if (!seeks || !inner.keys.isEmpty()) {
      return joined;
    }
    Plan large = Project.of(stage.plan(), Lists.joined(Slot.all(before.types()), List.of(joined)));
    stage.setPlan(new Membership(before, types, sought, inner.plan, large));
    return new Slot(before.width(), DataType.BOOLEAN);
  }

  private static Expr byJoins(
      Stage stage, Inner inner, Comparison kind, boolean fails, Expr sought) {
    Types types = stage.types();
    Expr value = inner.value();
    boolean seeks = kind == Comparison.EQUAL && !fails;

    List<AggregateCall> calls =
        List.of(
            AggregateCall.countRows(),
            stage.aggregate("count", Literal.NULL, value),
            stage.aggregate("min", Literal.NULL, value),
            AggregateCall.greatest(value),
            AggregateCall.greatest(onlyNaN(types, value)));
    List<Expr> all = join(stage, inner.plan, inner.ownKeys(), inner.keys, calls);
    Expr found;
    if (seeks) {
      List<Expr> own = Lists.joined(inner.ownKeys(), List.of(value));
      List<Expr> outer = Lists.joined(inner.keys, List.of(sought));
      found =
          Logic.not(Logic.isNull(join(stage, inner.plan, own, outer, calls.subList(0, 1)).get(0)));
    } else {
      // The least member, the greatest and NaN, which is in no order, stand for all.
      found =
          Logic.or(
              all.subList(2, 5).stream()
                  .map(member -> Comparisons.of(types, kind, sought, member))
                  .map(test -> fails ? Logic.not(test) : test)
                  .toList());
    }
    Expr hasRows = Comparisons.of(types, Comparison.GREATER, all.get(0), Literal.of(0));
    Expr unknown =
        Logic.or(
            List.of(
                Logic.isNull(sought),
                Comparisons.of(types, Comparison.LESS, all.get(1), all.get(0))));
    return Logic.choose(
        List.of(
            found,
            Literal.TRUE,
            Logic.and(hasRows, unknown),
            Literal.nullOf(DataType.BOOLEAN),
            Literal.FALSE));
  }
}
