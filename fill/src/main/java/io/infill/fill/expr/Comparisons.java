package io.infill.fill.expr;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares values. NaN is equal to itself alone, and neither less nor greater than anything. */
public final class Comparisons {
  // Each comparison is the set of outcomes for which it holds.
  private static final int LESS = 1;
  private static final int EQUAL = 2;
  private static final int GREATER = 4;
  private static final int UNORDERED = 8;

  private Comparisons() {}

  /** Returns the comparison that an expression is, if it is one. */
  public static @Nullable Comparison kindOf(Expr expr) {
    return expr instanceof Call call && call.detail() instanceof Comparison kind ? kind : null;
  }

  /** Returns what holds of b and a where a comparison holds of a and b. */
  public static Comparison mirrored(Comparison kind) {
    return switch (kind) {
      case LESS -> Comparison.GREATER;
      case LESS_OR_EQUAL -> Comparison.GREATER_OR_EQUAL;
      case GREATER -> Comparison.LESS;
      case GREATER_OR_EQUAL -> Comparison.LESS_OR_EQUAL;
      default -> kind;
    };
  }

  public static String symbol(Comparison kind) {
    return switch (kind) {
      case EQUAL -> "=";
      case NOT_EQUAL -> "!=";
      case LESS -> "<";
      case LESS_OR_EQUAL -> "<=";
      case GREATER -> ">";
      case GREATER_OR_EQUAL -> ">=";
    };
  }

  private static int outcomes(Comparison kind) {
    return switch (kind) {
      case EQUAL -> EQUAL;
      case NOT_EQUAL -> LESS | GREATER | UNORDERED;
      case LESS -> LESS;
      case LESS_OR_EQUAL -> LESS | EQUAL;
      case GREATER -> GREATER;
      case GREATER_OR_EQUAL -> GREATER | EQUAL;
    };
  }

  /** Compares two values. A constant goes to the right, where a scan looks for it. */
  public static Expr of(Types types, Comparison kind, Expr left, Expr right) {
    if (left.readsOnly(column -> false)
        && !(right instanceof Literal)
        && (left instanceof Literal || !right.readsOnly(column -> false))) {
      return of(types, mirrored(kind), right, left);
    }
    List<Expr> both = operands(types, left, right);
    return of(kind, both.get(0), both.get(1));
  }

  /** Compares two values whose types go together as they are. */
  public static Expr of(Comparison kind, Expr left, Expr right) {
    int wanted = outcomes(kind);
    return Call.ofVectors(
        symbol(kind),
        DataType.BOOLEAN,
        List.of(left, right),
        kind,
        (in, rows) -> compare(wanted, in[0], in[1], rows));
  }

  /** Compares a time with a constant. */
  public static Expr of(Comparison kind, Expr time, long ticks) {
    return of(kind, time, Literal.of(DataType.TIMESTAMP, ticks));
  }

  /** Tests whether a time lies in [from, to]. */
  public static Expr between(Expr time, long from, long to) {
    return Logic.and(
        of(Comparison.GREATER_OR_EQUAL, time, from), of(Comparison.LESS_OR_EQUAL, time, to));
  }

  /** IS DISTINCT FROM, which is never null. */
  public static Expr differ(Types types, Expr left, Expr right) {
    return Call.ofVectors(
        "differ",
        DataType.BOOLEAN,
        operands(types, left, right),
        null,
        (in, rows) -> Logic.truths(rows, row -> !in[0].same(row, in[1], row)));
  }

  /** Returns two values as they are compared: a written constant takes the other's type. */
  public static List<Expr> operands(Types types, Expr givenLeft, Expr givenRight) {
    Expr right =
        Literal.isUntyped(givenLeft) ? givenRight : types.toward(givenRight, givenLeft.type());
    Expr left = types.toward(givenLeft, right.type());
    Types.common(left.type(), right.type());
    return List.of(left, right);
  }

  /** Returns whether a comparison holds between two cells that are not null. */
  public static boolean holds(Comparison kind, Vector a, int row, Vector b, int otherRow) {
    return (outcomes(kind) & outcome(a, row, b, otherRow)) != 0;
  }

  private static int outcome(Vector a, int row, Vector b, int otherRow) {
    if (a.isNaN(row) != b.isNaN(otherRow)) {
      return UNORDERED;
    }
    return 1 << (Integer.signum(a.compare(row, b, otherRow)) + 1);
  }

  private static Vector compare(int wanted, Vector a, Vector b, int rows) {
    long[] out = new long[rows];
    if (a.isReal() && b.isConstant() && !b.isNaN(0) && (b.isReal() || isExactReal(b.bits(0)))) {
      withConstant(wanted, a, b.real(0), out);
    } else if (!a.isText() && !a.isReal() && !b.isReal()) {
      for (int row = 0; row < rows; row++) {
        out[row] = (wanted >> (Integer.signum(Long.compare(a.bits(row), b.bits(row))) + 1)) & 1;
      }
    } else {
      for (int row = 0; row < rows; row++) {
        boolean known = !a.isNull(row) && !b.isNull(row);
        out[row] = known && (wanted & outcome(a, row, b, row)) != 0 ? 1 : 0;
      }
    }
    return Vector.of(DataType.BOOLEAN, out, a, b);
  }

  private static boolean isExactReal(long integer) {
    return integer > -(1L << 53) && integer < 1L << 53;
  }

  private static void withConstant(int wanted, Vector a, double b, long[] out) {
    long less = wanted & 1;
    long equal = (wanted >> 1) & 1;
    long greater = (wanted >> 2) & 1;
    long unordered = (wanted >> 3) & 1;
    for (int row = 0; row < out.length; row++) {
      double value = a.real(row);
      out[row] = value < b ? less : value > b ? greater : value == b ? equal : unordered;
    }
  }
}
