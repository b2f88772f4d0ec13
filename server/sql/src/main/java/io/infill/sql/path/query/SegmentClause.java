package io.infill.sql.path.query;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.Condition.Comparison;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.group.RunCut;
import io.infill.fill.plan.Plan.NumberRuns;
import io.infill.sql.bind.Binder;
import io.infill.sql.bind.NamedArguments;
import io.infill.sql.bind.Stage;
import io.infill.sql.path.grammar.PathSqlParser.ExpressionContext;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.LongPredicate;

/** GROUP BY SESSION, VARIATION, CONDITION or COUNT, which make a group of each run of rows. */
public record SegmentClause(int word, List<ExpressionContext> arguments) implements RowsClause {
  /**
   * The clause with its names expanded.
   *
   * @param args the control expression first, unless it is a session
   */
  record Bound(String name, List<Node> args) {
    /** Returns the expression whose series give rows too. */
    List<Node> control() {
      return name.equals("SESSION") ? List.of() : args.subList(0, 1);
    }

    /** Numbers the runs of a stage's rows, and returns the test of their length. */
    LongPredicate apply(Stage rows) {
      boolean named = NamedArguments.isAboutNulls(args.get(args.size() - 1));
      int count = args.size() - (named ? 1 : 0);
      boolean skipsNulls = NamedArguments.skipsNulls(args, count);
      Refusals.requireArguments(
          name,
          count,
          name.equals("SESSION") || name.equals("VARIATION") ? 1 : 2,
          name.equals("SESSION") ? 1 : 2);
      Binder binder = rows.binder();
      switch (name) {
        case "SESSION" ->
            cut(rows, RunCut.sessions(rows.plan().slot(0), notNegative(binder.ticks(args.get(0)))));
        case "VARIATION" -> {
          Expr given =
              binder.types().number(count > 1 ? binder.bind(args.get(1)) : Literal.of(0), name);
          double delta = binder.value(given, "The delta of VARIATION").real(0);
          notNegative((long) Math.signum(delta));
          Expr value =
              delta == 0
                  ? binder.bind(args.get(0))
                  : binder.types().number(binder.bind(args.get(0)), "VARIATION with a delta");
          cut(rows, RunCut.variations(value, delta, skipsNulls));
        }
        case "CONDITION" -> {
          Expr test = binder.condition(args.get(0), name);
          cut(rows, RunCut.conditions(test, skipsNulls));
          return NamedArguments.keeps(binder, args.get(1), Comparison.EQUAL);
        }
        default -> {
          long size = binder.integer(args.get(1), "size of a group");
          if (size < 1) {
            throw invalid("The size of a group must be positive, but is " + size);
          }
          Expr value = binder.bind(args.get(0));
          cut(rows, RunCut.counts(value, size, skipsNulls));
          return length -> length == size;
        }
      }
      return length -> true;
    }

    private static void cut(Stage rows, RunCut how) {
      rows.setPlan(new NumberRuns(rows.plan(), how));
    }

    private long notNegative(long distance) {
      if (distance < 0) {
        throw invalid("The distance of GROUP BY " + name + " must not be negative");
      }
      return distance;
    }
  }

  @Override
  public RowShape bind(Where.Bound where, Execution run, Arguments args) {
    return RowShape.of(RowShape.Kind.SEGMENTS);
  }

  Bound read(Arguments args, Wildcards names) {
    String name = args.name(word).toUpperCase(Locale.ROOT);
    List<Node> nodes =
        new ArrayList<>(arguments.stream().map(new PathExpressions(args)::expression).toList());
    if (!name.equals("SESSION")) {
      nodes.set(0, names.one(nodes.get(0), "GROUP BY " + name));
    }
    return new Bound(name, nodes);
  }
}
