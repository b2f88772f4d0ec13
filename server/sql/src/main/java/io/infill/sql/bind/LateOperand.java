package io.infill.sql.bind;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Bindings;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Late;
import io.infill.fill.expr.ParameterComparison;
import io.infill.fill.expr.Types;
import io.infill.fill.function.FunctionEntry;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.ExpressionReader;
import io.infill.sql.syntax.Literals;
import io.infill.sql.syntax.Node;
import java.util.List;

/** The side of a comparison that is computed from parameters, which each run binds to its own. */
record LateOperand(Types types, Comparison kind, Node written) {
  static boolean isConstant(Node node) {
    return !node.has(
        part ->
            switch (part.op()) {
              case LITERAL, INTERVAL, NEGATE, ARITHMETIC, CAST -> false;
              case CALL -> Calls.entry(part, FunctionEntry.Scalar.class) == null;
              default -> true;
            });
  }

  static boolean canBe(Node node) {
    return isConstant(node) && node.has(part -> parameterOf(part) >= 0);
  }

  static int parameterOf(Node node) {
    Constant constant = node.constant();
    return constant == null ? -1 : constant.parameter();
  }

  /** Returns the test of a value. Types that do not go together are refused now. */
  Expr compare(Expr value, Literals now) {
    Comparisons.operands(types, value, Binder.ofConstants(now, types).bind(written));
    written.forEach(
        part -> {
          if (parameterOf(part) >= 0) {
            now.release(part.detail(Constant.class));
          }
        });
    Object detail =
        parameterOf(written) >= 0
            ? new ParameterComparison(kind, parameterOf(written))
            : new Object();
    return new Late(
        Comparisons.symbol(kind), DataType.BOOLEAN, List.of(value), detail, this::resolve);
  }

  private Expr resolve(Bindings run, List<Expr> args) {
    run.context().markMomentary();
    Literals literals = new Literals(run.context(), types.zone());
    return Comparisons.of(
        types,
        kind,
        args.get(0),
        run.bind(Binder.ofConstants(literals, types).bind(with(written, literals))));
  }

  private static Node with(Node node, Literals values) {
    return parameterOf(node) >= 0
        ? ExpressionReader.nodeOf(values.parameter(parameterOf(node)))
        : node.map(arg -> with(arg, values));
  }
}
