package io.infill.fill.function;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.List;

/** Functions that choose among values, or test for nulls. */
final class ChoiceFunctions {
  private ChoiceFunctions() {}

  static void define(Catalogue all) {
    all.scalar("filled", args -> Logic.isFilled(args.count(1, 1).get(0)));
    all.scalar("coalesce", args -> Logic.coalesce(args.count(1, Integer.MAX_VALUE).united()));
    all.scalar("nullif", ChoiceFunctions::nullIf);
    all.scalar("if", ChoiceFunctions::ifElse);
    all.scalar("try_cast", ChoiceFunctions::tryCast);
    all.scalar("greatest", args -> furthest(args, 1));
    all.scalar("least", args -> furthest(args, -1));
  }

  private static Expr nullIf(CallArguments args) {
    List<Expr> both = Comparisons.operands(args.types(), args.count(2, 2).get(0), args.get(1));
    // The value is computed once, or nested calls would double the work with each level.
    boolean isWritten = args.get(0) instanceof Literal;
    return Call.ofVectors(
        args.name(),
        args.get(0).type(),
        isWritten ? List.of(both.get(0), both.get(1), args.get(0)) : both,
        null,
        (in, rows) -> {
          Vector value = in[isWritten ? 2 : 0];
          Vector out = Vector.allocate(value.type(), rows);
          for (int row = 0; row < rows; row++) {
            if (!value.isNull(row)
                && (in[1].isNull(row)
                    || !Comparisons.holds(Comparison.EQUAL, in[0], row, in[1], row))) {
              out.set(row, value, row);
            }
          }
          return out;
        });
  }

  /** The second argument names the type. */
  private static Expr tryCast(CallArguments args) {
    Vector name = args.constant(args.count(2, 2).text(1), "The type of TRY_CAST");
    DataType type =
        Arrays.stream(DataType.values())
            .filter(each -> !name.isNull(0) && each.name().equalsIgnoreCase(name.string(0)))
            .findFirst()
            .orElseThrow(() -> invalid("Write TRY_CAST(value AS type)"));
    Expr cast = args.types().cast(new Slot(0, args.get(0).type()), type);
    return args.call(
        type,
        args.all(),
        (in, row, out) -> {
          try {
            out.set(row, cast.eval(new Chunk(1, in[0].cell(row))), 0);
          } catch (InfillException e) {
            if (!Call.isAboutValues(e)) {
              throw e;
            }
            out.setMark(row, Vector.NULL);
          }
        });
  }

  private static Expr ifElse(CallArguments args) {
    Expr test = args.count(2, 3).typed(0, DataType.BOOLEAN);
    List<Expr> results =
        args.types().unite(List.of(args.get(1), args.size() > 2 ? args.get(2) : Literal.NULL));
    return Logic.choose(test, results.get(0), results.get(1));
  }

  private static Expr furthest(CallArguments args, int sign) {
    List<Expr> values = args.count(2, Integer.MAX_VALUE).united();
    return args.call(
        values.get(0).type(),
        values,
        (in, row, out) -> {
          Vector best = in[0];
          for (Vector other : in) {
            best = sign * other.compare(row, best, row) > 0 ? other : best;
          }
          out.set(row, best, row);
        });
  }
}
