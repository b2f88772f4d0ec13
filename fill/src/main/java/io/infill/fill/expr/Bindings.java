package io.infill.fill.expr;

import io.infill.engine.Series;
import io.infill.fill.run.Context;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What one run gives the expressions of a plan.
 *
 * @param from the first time of the history that an estimate reads, if the plan is one
 * @param to its last time
 * @param series gives a part of the plan its own series in place of those of its pattern
 */
public record Bindings(Context context, long from, long to, UnaryOperator<Series> series) {
  /** So many calls of a large expression are computed between two looks at the clock. */
  private static final int CALLS_PER_CHECK = 32;

  public static Bindings of(Context context) {
    return new Bindings(context, Long.MIN_VALUE, Long.MAX_VALUE, UnaryOperator.identity());
  }

  /** Returns an expression that can be computed, and that obeys the run's timeout. */
  public Expr bind(Expr expr) {
    return expr.isLate() || expr.size() > CALLS_PER_CHECK
        ? rebuilt(expr, new IdentityHashMap<>())
        : expr;
  }

  public List<Expr> bind(List<Expr> all) {
    List<Expr> bound = new ArrayList<>(all.size());
    for (Expr each : all) {
      bound.add(bind(each));
    }
    return bound;
  }

  /** A part that is shared stays so, or nested calls could double with each level. */
  private Expr rebuilt(Expr expr, IdentityHashMap<Expr, Expr> done) {
    Expr known = expr instanceof Slot || expr instanceof Literal ? expr : done.get(expr);
    if (known != null) {
      return known;
    }
    List<Expr> args = new ArrayList<>(expr.args().size());
    for (Expr arg : expr.args()) {
      args.add(rebuilt(arg, done));
    }
    Expr made =
        expr instanceof Late late
            ? late.resolver.apply(this, args)
            : expr.isCall("AND")
                ? Logic.and(args)
                : expr.isCall("OR") ? Logic.or(args) : ((Call) expr).on(args);
    if (done.size() % CALLS_PER_CHECK == CALLS_PER_CHECK - 1 && made instanceof Call call) {
      context.check();
      made = call.checking(context::check);
    }
    done.put(expr, made);
    return made;
  }
}
