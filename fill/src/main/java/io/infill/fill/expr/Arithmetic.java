package io.infill.fill.expr;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.math.Numbers;
import io.infill.fill.text.Span;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongUnaryOperator;

/**
 * Operators on numbers and times. In tables integers give INT64, and are refused where they
 * overflow; on paths only their quotient and remainder are integers. All else gives DOUBLE.
 */
public record Arithmetic(Types types) {
  /** Applies one of {@code + - * / %}. */
  public Expr of(char operator, Expr givenLeft, Expr givenRight) {
    Expr left = operand(operator, givenLeft, givenRight);
    Expr right = operand(operator, givenRight, givenLeft);
    DataType common = Types.common(left.type(), right.type());
    String name = String.valueOf(operator);
    List<Expr> args = List.of(left, right);
    if (Numbers.isReal(common) || (types.onPaths() && operator != '/' && operator != '%')) {
      return Call.ofVectors(
          name, DataType.DOUBLE, args, null, (in, rows) -> reals(operator, in[0], in[1], rows));
    }
    boolean isTime =
        common == DataType.TIMESTAMP
            && left.type() != right.type()
            && (operator == '+' || operator == '-');
    DataType type = isTime ? DataType.TIMESTAMP : DataType.INT64;
    return Call.ofVectors(
        name, type, args, null, (in, rows) -> integers(operator, type, in[0], in[1], rows));
  }

  public Expr negate(Expr given) {
    return keepingType("-", given, Math::negateExact, real -> -real);
  }

  /** Applies a function that gives an integer for an integer. In tables that is an INT64. */
  public Expr keepingType(
      String name, Expr given, LongUnaryOperator onIntegers, DoubleUnaryOperator onReals) {
    Expr number = types.number(given, name.equals("-") ? "The sign -" : name);
    DataType type =
        number.type() == DataType.INT32 && !types.onPaths() ? DataType.INT64 : number.type();
    return Call.ofCells(
        name,
        type,
        List.of(number),
        null,
        (in, row, out) -> {
          if (out.isReal()) {
            out.setReal(row, onReals.applyAsDouble(in[0].real(row)));
            return;
          }
          try {
            long result = onIntegers.applyAsLong(in[0].bits(row));
            out.set(row, type == DataType.INT32 ? Math.toIntExact(result) : result);
          } catch (ArithmeticException e) {
            throw invalid("%s(%d) overflows the type %s".formatted(name, in[0].bits(row), type));
          }
        });
  }

  /** Moves a time by an interval. */
  public Expr move(Expr time, Span span) {

    return Call.ofCells(
        "add_interval",
        DataType.TIMESTAMP,
        List.of(types.require(time, DataType.TIMESTAMP, "Adding an interval")),
        span,
        (in, row, out) ->
            out.set(row, span.addTo(in[0].bits(row), types.precision(), types.zone())));
  }

  private Expr operand(char operator, Expr expr, Expr other) {
    Expr typed =
        other.type() == DataType.TIMESTAMP && !expr.type().isNumeric()
            ? types.toward(expr, other.type())
            : expr;
    return typed.type() == DataType.TIMESTAMP && !types.onPaths()
        ? typed
        : types.number(typed, "The operator " + operator);
  }

  /** Each operator has a loop of its own, which a shared lambda would keep from being inlined. */
  private static Vector reals(char operator, Vector a, Vector b, int rows) {
    long[] out = new long[rows];
    switch (operator) {
      case '+' -> {
        for (int row = 0; row < rows; row++) {
          out[row] = Double.doubleToRawLongBits(a.real(row) + b.real(row));
        }
      }
      case '-' -> {
        for (int row = 0; row < rows; row++) {
          out[row] = Double.doubleToRawLongBits(a.real(row) - b.real(row));
        }
      }
      case '*' -> {
        for (int row = 0; row < rows; row++) {
          out[row] = Double.doubleToRawLongBits(a.real(row) * b.real(row));
        }
      }
      default -> {
        for (int row = 0; row < rows; row++) {
          double result = operator == '/' ? a.real(row) / b.real(row) : a.real(row) % b.real(row);
          out[row] = Double.doubleToRawLongBits(result);
        }
      }
    }
    return Vector.of(DataType.DOUBLE, out, a, b);
  }

  private static Vector integers(char operator, DataType type, Vector a, Vector b, int rows) {
    long[] out = new long[rows];
    for (int row = 0; row < rows; row++) {
      if (!a.isNull(row) && !b.isNull(row)) {
        out[row] = exact(operator, a.bits(row), b.bits(row));
      }
    }
    return Vector.of(type, out, a, b);
  }

  private static long exact(char operator, long a, long b) {
    try {
      return switch (operator) {
        case '+' -> Math.addExact(a, b);
        case '-' -> Math.subtractExact(a, b);
        case '*' -> Math.multiplyExact(a, b);
        case '/' -> b == -1 ? Math.negateExact(a) : a / b;
        default -> a % b;
      };
    } catch (ArithmeticException e) {
      String fault = b == 0 ? "is a division by zero" : "overflows 64 bits";
      throw invalid("%d %s %d %s".formatted(a, operator, b, fault));
    }
  }
}
