package io.infill.sql.table.expr;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.sql.syntax.Span;
import io.infill.sql.table.parse.Node;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.LongBinaryOperator;

/**
 * Operators on numbers, times and text. Integers give INT64, and are refused where they overflow;
 * any other numbers give DOUBLE.
 */
record Arithmetic(Binder binder) {
  Term bind(Node node) {
    if (node.op() == Node.Op.NEGATE) {
      return negate(binder.number(node.arg(0), "The sign -"));
    }
    String operator = node.text();
    boolean adds = operator.equals("+");
    if ((adds || operator.equals("-")) && Intervals.isInterval(node.arg(1))) {
      return move(node.arg(0), adds ? node.arg(1) : Node.of(Node.Op.NEGATE, "-", node.arg(1)));
    } else if (adds && Intervals.isInterval(node.arg(0))) {
      return move(node.arg(1), node.arg(0));
    }
    Term left = binder.bind(node.arg(0));
    Term right = binder.bind(node.arg(1));
    return operator.equals("||") ? concatenate(left, right) : compute(operator, left, right);
  }

  private static Term negate(Term number) {
    return number.isInteger()
        ? number.map(
            DataType.INT64, value -> exact("-", (a, b) -> Math.negateExact(b), 0, (Long) value))
        : number.map(number.type(), value -> -(Double) value);
  }

  private Term move(Node time, Node interval) {
    Span span = new Intervals(binder, true).read(interval);
    Types types = binder.types;
    return types
        .require(binder.bind(time), DataType.TIMESTAMP, "Adding an interval")
        .map(DataType.TIMESTAMP, at -> span.addTo((Long) at, types.precision(), types.zone()));
  }

  private Term concatenate(Term left, Term right) {
    Types types = binder.types;
    return types
        .cast(left, DataType.STRING)
        .with(
            types.cast(right, DataType.STRING),
            DataType.STRING,
            (a, b) -> {
              byte[] first = (byte[]) a;
              byte[] second = (byte[]) b;
              byte[] both = Arrays.copyOf(first, first.length + second.length);
              System.arraycopy(second, 0, both, first.length, second.length);
              return both;
            });
  }

  private Term compute(String operator, Term givenLeft, Term givenRight) {
    Term left = operand(operator, givenLeft, givenRight);
    Term right = operand(operator, givenRight, givenLeft);
    DataType type = Types.common(left.type(), right.type());
    if (type == DataType.FLOAT || type == DataType.DOUBLE) {
      DoubleBinaryOperator function = onReals(operator);
      return left.with(
          right,
          DataType.DOUBLE,
          (a, b) -> function.applyAsDouble(((Number) a).doubleValue(), ((Number) b).doubleValue()));
    }
    boolean isTime =
        type == DataType.TIMESTAMP && left.type() != right.type() && "+-".contains(operator);
    LongBinaryOperator function = onIntegers(operator);
    return left.with(
        right,
        isTime ? DataType.TIMESTAMP : DataType.INT64,
        (a, b) -> exact(operator, function, (Long) a, (Long) b));
  }

  private Term operand(String operator, Term term, Term other) {
    Term typed =
        other.type() == DataType.TIMESTAMP ? binder.types.toward(term, other.type()) : term;
    return typed.type() == DataType.TIMESTAMP
        ? typed
        : binder.types.number(typed, "The operator " + operator);
  }

  private static DoubleBinaryOperator onReals(String operator) {
    return switch (operator) {
      case "+" -> (a, b) -> a + b;
      case "-" -> (a, b) -> a - b;
      case "*" -> (a, b) -> a * b;
      case "/" -> (a, b) -> a / b;
      default -> (a, b) -> a % b;
    };
  }

  private static LongBinaryOperator onIntegers(String operator) {
    return switch (operator) {
      case "+" -> Math::addExact;
      case "-" -> Math::subtractExact;
      case "*" -> Math::multiplyExact;
      case "/" -> (a, b) -> b == -1 ? Math.negateExact(a) : a / b;
      default -> (a, b) -> a % b;
    };
  }

  static long exact(String operator, LongBinaryOperator function, long a, long b) {
    try {
      return function.applyAsLong(a, b);
    } catch (ArithmeticException e) {
      String fault = b == 0 ? "is a division by zero" : "overflows 64 bits";
      throw invalid("%d %s %d %s".formatted(a, operator, b, fault));
    }
  }
}
