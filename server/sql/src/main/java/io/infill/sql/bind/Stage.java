package io.infill.sql.bind;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.aggregate.Runs;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.Types;
import io.infill.fill.gaps.FillTarget;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.FillNulls;
import io.infill.fill.plan.Plan.Project;
import io.infill.fill.plan.Plan.Shift;
import io.infill.fill.vector.Vector;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a query, and the expressions that their columns hold. Binding may add columns to the
 * plan, as diff and subqueries do; those that are there keep their places.
 */
public final class Stage {
  private final Map<Node, Expr> held = new HashMap<>();
  private final Binder binder;
  private final Binder.Scope scope;
  private Plan plan;
  private List<Expr> devices = List.of();

  /** The scope is asked about the nodes that the stage has not been given. */
  public Stage(
      Execution run, boolean onPaths, Plan plan, BiFunction<Stage, Node, @Nullable Expr> scope) {
    this.plan = plan;
    this.scope = node -> scope.apply(this, node);
    binder = new Binder(run, onPaths, this::lookup);
  }

  public Plan plan() {
    return plan;
  }

  /** Replaces the plan by one that has at least the same columns. */
  public void setPlan(Plan plan) {
    this.plan = plan;
  }

  /** Sets the columns at whose changes diff starts again. */
  public void setDevices(List<Expr> devices) {
    this.devices = devices;
  }

  public Binder binder() {
    return binder;
  }

  public Types types() {
    return binder.types();
  }

  public Expr bind(Node node) {
    return binder.bind(node);
  }

  /** Says what gives a node's value from now on. */
  public Expr hold(Node node, Expr value) {
    held.put(node, value);
    return value;
  }

  /** Adds a computed column, and returns its number. */
  public int add(Expr value) {
    plan = plan.with(List.of(value));
    return plan.width() - 1;
  }

  /** Keeps the rows for which a condition is true; {@code what} names it in a refusal. */
  public Expr where(Node condition, String what) {
    Expr test = binder.condition(condition, what);
    plan = plan.where(test);
    return test;
  }

  private @Nullable Expr lookup(Node node) {
    Expr known = held.isEmpty() ? null : held.get(node);
    if (known != null || !node.isCall("diff")) {
      return known != null ? known : scope.lookup(node);
    }
    Refusals.requireArguments("diff", node.args().size(), 1, 2);
    Expr value = bind(node.arg(0));
    return hold(node, difference(value, NamedArguments.skipsNulls(node.args(), 1)));
  }

  /**
   * Returns the difference of a number from that in the row before, or from the last that is not
   * null.
   */
  private Expr difference(Expr given, boolean skipsNulls) {
    Expr value = types().cast(types().number(given, "diff"), DataType.DOUBLE);
    int width = plan.width();
    Plan held = plan.with(Lists.joined(List.of(value, value), devices));
    List<Integer> keys = IntStream.range(width + 2, held.width()).boxed().toList();
    if (skipsNulls) {
      held =
          new FillNulls(
              held,
              keys,
              FillNulls.NO_TIME,
              List.of(new FillTarget(width + 1, Policy.of(Policy.Method.PREVIOUS))),
              true);
    }
    Plan shifted =
        new Shift(held, keys.stream().map(held::slot).toList(), held.slot(width + 1), false);
    Expr step =
        Call.ofVectors(
            "diff",
            DataType.DOUBLE,
            List.of(shifted.slot(width), shifted.slot(held.width())),
            null,
            (in, rows) -> {
              Vector out = Vector.allocate(DataType.DOUBLE, rows);
              for (int row = 0; row < rows; row++) {
                out.setReal(row, in[0].real(row) - in[1].real(row));
                out.setMark(row, in[1].isNull(row) ? Vector.NULL : in[0].mark(row));
              }
              return out;
            });
    plan = Project.of(shifted, Lists.joined(Slot.all(plan.types()), List.of(step)));
    return plan.slot(width);
  }

  /** Binds a call of an aggregate on these rows. */
  public AggregateCall aggregate(Node call, Supplier<Expr> time) {
    List<Node> args = new ArrayList<>(call.args());

    String name = call.text();
    Node.Op first = args.isEmpty() ? Node.Op.LITERAL : args.get(0).op();
    if (name.equals("count") && args.size() == 1 && first == Node.Op.STAR) {
      return AggregateCall.countRows();
    } else if (name.equals("count_if") && args.size() > 1 && types().onPaths()) {
      Refusals.requireArguments(name, args.size(), 1, 3);
      LongPredicate keeps = NamedArguments.keeps(binder, args.get(1), Comparison.GREATER_OR_EQUAL);
      boolean skipsNulls = NamedArguments.skipsNulls(args, 2);
      return AggregateCall.of(
          name,
          DataType.INT64,
          () -> new Runs(keeps, skipsNulls),
          List.of(binder.condition(args.get(0), name), time.get()));
    } else if (first == Node.Op.DISTINCT
        || (first == Node.Op.IGNORE_NULLS && name.matches("(first|last)(_value)?"))) {
      args.set(0, args.get(0).arg(0));
    }
    AggregateCall plain = binder.arguments(name, binder.all(args), time).aggregate();
    return first == Node.Op.DISTINCT ? plain.distinct() : plain;
  }

  /** Returns a call of an aggregate on some expressions. */
  public AggregateCall aggregate(String name, Expr time, Expr... args) {
    return binder.arguments(name, List.of(args), () -> time).aggregate();
  }
}
