package io.infill.query.function;

import static io.infill.query.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Condition.Comparison;
import io.infill.query.expr.Call;
import io.infill.query.expr.Comparisons;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Literal;
import io.infill.query.expr.Logic;
import io.infill.query.expr.Slot;
import io.infill.query.expr.Types;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The functions of one row, by name, for both dialects. */
public final class Functions {
  /** Checks the arguments of a call, and returns what computes it. */
  @FunctionalInterface
  interface Definition {
    Expr bind(Arguments args);
  }

  private static final Map<String, Definition> ALL = define();

  private Functions() {}

  private static Map<String, Definition> define() {
    Map<String, Definition> all = new TreeMap<>();
    MathFunctions.define(all);
    TextFunctions.define(all);
    all.put("now", args -> args.count(0, 0).literal(DataType.TIMESTAMP, args.context().now()));
    all.put("extract", DateParts::extract);
    all.put("filled", args -> Logic.isFilled(args.count(1, 1).get(0)));
    all.put("coalesce", args -> Logic.coalesce(args.count(1, Integer.MAX_VALUE).united()));
    all.put("nullif", Functions::nullIf);
    all.put("if", Functions::ifElse);
    all.put("try_cast", Functions::tryCast);
    all.put("greatest", args -> furthest(args, 1));
    all.put("least", args -> furthest(args, -1));
    return all;
  }

  /** Returns the names, in lower case and in order. */
  public static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  public static boolean has(String name) {
    return ALL.containsKey(name);
  }

  /** Returns a call of a function that exists. */
  public static Expr call(Types types, String name, List<Expr> args) {
    return Objects.requireNonNull(ALL.get(name)).bind(new Arguments(types, name, args));
  }

  private static Expr nullIf(Arguments args) {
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
  private static Expr tryCast(Arguments args) {
    Vector name = Literal.valueOf(args.count(2, 2).text(1), "The type of TRY_CAST");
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

  private static Expr ifElse(Arguments args) {
    Expr test = args.count(2, 3).typed(0, DataType.BOOLEAN);
    List<Expr> results =
        args.types().unite(List.of(args.get(1), args.size() > 2 ? args.get(2) : Literal.NULL));
    return Logic.choose(test, results.get(0), results.get(1));
  }

  private static Expr furthest(Arguments args, int sign) {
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
