package io.infill.fill.expr;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * AND, OR, NOT, CASE and coalesce. Each computes an argument only for the rows that it still
 * matters to, so a branch that is not taken cannot fail.
 */
public final class Logic {
  private Logic() {}

  public static Expr and(List<Expr> parts) {
    return join(false, parts);
  }

  public static Expr and(Expr one, Expr other) {
    return join(false, List.of(one, other));
  }

  public static Expr or(List<Expr> parts) {
    return join(true, parts);
  }

  /** Returns the parts that must all hold for a condition to. */
  public static List<Expr> conjuncts(Expr condition) {
    return condition.isCall("AND")
        ? condition.args()
        : condition.equals(Literal.TRUE) ? List.of() : List.of(condition);
  }

  private static Expr join(boolean any, List<Expr> given) {
    String name = any ? "OR" : "AND";
    Expr neutral = any ? Literal.FALSE : Literal.TRUE;
    List<Expr> parts = new ArrayList<>(given.size());
    for (Expr part : given) {
      if (part.isCall(name)) {
        parts.addAll(part.args());
      } else if (!part.equals(neutral)) {
        parts.add(part);
      }
    }
    return parts.size() <= 1
        ? parts.isEmpty() ? neutral : parts.get(0)
        : Call.of(
            name, DataType.BOOLEAN, parts, null, (args, rows) -> decide(any ? 1 : 0, args, rows));
  }

  private static Vector decide(int decisive, List<Expr> parts, Chunk rows) {
    Vector out = Vector.allocate(DataType.BOOLEAN, rows.size());
    out.set(0, Vector.constant(DataType.BOOLEAN, 1 - decisive), 0, rows.size());
    Open open = new Open(rows);
    for (int i = 0; i < parts.size() && open.count > 0; i++) {
      Vector part = parts.get(i).eval(open.chunk());
      int kept = 0;
      for (int at = 0; at < open.count; at++) {
        int row = open.rows[at];
        if (!part.isNull(at) && part.bits(at) == decisive) {
          out.set(row, part, at);
        } else {
          out.setMark(row, out.mark(row) & part.mark(at));
          open.rows[kept++] = row;
        }
      }
      open.count = kept;
    }
    return out;
  }

  /** Negates a condition. The negation goes down to the tests, where a scan can read it. */
  public static Expr not(Expr condition) {
    if (condition.isCall("NOT")) {
      return condition.args().get(0);
    } else if (condition.isCall("AND") || condition.isCall("OR")) {
      List<Expr> negated = new ArrayList<>(condition.args().size());
      for (Expr part : condition.args()) {
        negated.add(not(part));
      }
      return join(condition.isCall("AND"), negated);
    }
    return Call.ofCells(
        "NOT",
        DataType.BOOLEAN,
        List.of(condition),
        null,
        (in, row, out) -> out.set(row, 1 - in[0].bits(row)));
  }

  public static Expr isNull(Expr value) {
    return hasMark("is_null", value, Vector.NULL);
  }

  /** Returns whether a fill made a value, or one that it is computed from. */
  public static Expr isFilled(Expr value) {
    return hasMark("filled", value, Vector.FILLED);
  }

  private static Expr hasMark(String name, Expr value, byte mark) {
    return Call.ofVectors(
        name,
        DataType.BOOLEAN,
        List.of(value),
        null,
        (in, rows) -> truths(rows, row -> in[0].mark(row) == mark));
  }

  static Vector truths(int rows, IntPredicate test) {
    long[] out = new long[rows];
    for (int row = 0; row < rows; row++) {
      out[row] = test.test(row) ? 1 : 0;
    }
    return Vector.of(DataType.BOOLEAN, out);
  }

  /** Returns a value where a test holds, and else another of its type. */
  public static Expr choose(Expr test, Expr value, Expr otherwise) {
    return choose(List.of(test, value, otherwise));
  }

  /** Takes pairs of a test and a result, then the result if none holds; results share a type. */
  public static Expr choose(List<Expr> branches) {
    return Call.of("CASE", branches.get(1).type(), branches, null, Logic::choose);
  }

  private static Vector choose(List<Expr> args, Chunk rows) {
    Vector out = Vector.allocate(args.get(1).type(), rows.size());
    Open open = new Open(rows);
    for (int i = 0; i < args.size() && open.count > 0; i += 2) {
      boolean last = i + 1 == args.size();
      Vector test = (last ? Literal.TRUE : args.get(i)).eval(open.chunk());
      int[] met = new int[open.count];
      int count = 0;
      int kept = 0;
      for (int at = 0; at < open.count; at++) {
        if (test.isTrue(at)) {
          met[count++] = open.rows[at];
        } else {
          open.rows[kept++] = open.rows[at];
        }
      }
      open.count = kept;
      if (count > 0) {
        Vector result = args.get(last ? i : i + 1).eval(rows.select(met, count));
        for (int at = 0; at < count; at++) {
          out.set(met[at], result, at);
        }
      }
    }
    return out;
  }

  /** Returns the first of some values of one type that is not null. */
  public static Expr coalesce(List<Expr> values) {
    return Call.of("coalesce", values.get(0).type(), values, null, Logic::coalesce);
  }

  private static Vector coalesce(List<Expr> args, Chunk rows) {
    Vector out = Vector.allocate(args.get(0).type(), rows.size());
    Open open = new Open(rows);
    for (int i = 0; i < args.size() && open.count > 0; i++) {
      Vector value = args.get(i).eval(open.chunk());
      int kept = 0;
      for (int at = 0; at < open.count; at++) {
        if (value.isNull(at)) {
          open.rows[kept++] = open.rows[at];
        } else {
          out.set(open.rows[at], value, at);
        }
      }
      open.count = kept;
    }
    return out;
  }

  /** Returns a value, or fails a row for which a test holds. */
  public static Expr failWhere(Expr test, Expr value, String message) {
    return Call.of(
        "unless",
        value.type(),
        List.of(test, value),
        message,
        (args, rows) -> {
          if (args.get(0).filter(rows).size() > 0) {
            throw invalid(message);
          }
          return args.get(1).eval(rows);
        });
  }

  /** The rows that are still undecided. */
  private static final class Open {
    final Chunk all;
    final int[] rows;
    int count;
    private Chunk chunk;

    Open(Chunk all) {
      this.all = all;
      chunk = all;
      count = all.size();
      rows = new int[count];
      for (int row = 0; row < count; row++) {
        rows[row] = row;
      }
    }

    Chunk chunk() {
      if (chunk.size() != count) {
        chunk = all.select(Arrays.copyOf(rows, count), count);
      }
      return chunk;
    }
  }
}
