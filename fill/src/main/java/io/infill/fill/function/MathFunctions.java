package io.infill.fill.function;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.expr.Arithmetic;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Types;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;

/** Functions of numbers. */
final class MathFunctions {
  /** A double has no digit further than this from the decimal point. */
  private static final int MAX_DIGITS = 400;

  private MathFunctions() {}

  static void define(Catalogue all) {
    real(all, "sin", Math::sin);
    real(all, "cos", Math::cos);
    real(all, "tan", Math::tan);
    real(all, "asin", Math::asin);
    real(all, "acos", Math::acos);
    real(all, "atan", Math::atan);
    real(all, "sinh", Math::sinh);
    real(all, "cosh", Math::cosh);
    real(all, "tanh", Math::tanh);
    real(all, "degrees", Math::toDegrees);
    real(all, "radians", Math::toRadians);
    real(all, "exp", Math::exp);
    real(all, "ln", Math::log);
    real(all, "log10", Math::log10);
    real(all, "sqrt", Math::sqrt);
    real(all, "cbrt", Math::cbrt);
    real(all, "ceil", Math::ceil);
    real(all, "floor", Math::floor);
    all.synonym("ceiling", "ceil");
    all.synonym("pow", "power");
    for (String name :
        "and or xor not left_shift right_shift right_shift_arithmetic".split(" ", -1)) {
      all.scalar("bitwise_" + name, MathFunctions::bitwise);
    }
    all.scalar("abs", args -> keepingType(args, Math::absExact, Math::abs));
    all.scalar("sign", args -> keepingType(args, Long::signum, Math::signum));
    all.scalar("round", MathFunctions::round);
    all.scalar("power", args -> ofReals(args, Math::pow));
    all.scalar("atan2", args -> ofReals(args, Math::atan2));
    all.scalar(
        "pi", args -> args.count(0, 0).literal(DataType.DOUBLE, Double.doubleToLongBits(Math.PI)));
    all.scalar(
        "e", args -> args.count(0, 0).literal(DataType.DOUBLE, Double.doubleToLongBits(Math.E)));
    all.scalar("bit_count", MathFunctions::bitCount);
  }

  private static void real(Catalogue all, String name, DoubleUnaryOperator function) {
    all.scalar(
        name,
        args ->
            args.call(
                DataType.DOUBLE,
                args.count(1, 1).each(args::number),
                (in, row, out) -> out.setReal(row, function.applyAsDouble(in[0].real(row)))));
  }

  private static Expr ofReals(CallArguments args, DoubleBinaryOperator function) {
    return args.call(
        DataType.DOUBLE,
        args.count(2, 2).each(args::number),
        (in, row, out) ->
            out.setReal(row, function.applyAsDouble(in[0].real(row), in[1].real(row))));
  }

  private static Expr keepingType(
      CallArguments args, LongUnaryOperator onIntegers, DoubleUnaryOperator onReals) {
    return new Arithmetic(args.types())
        .keepingType(args.name(), args.count(1, 1).get(0), onIntegers, onReals);
  }

  private static Expr round(CallArguments args) {
    Expr number = args.count(1, 2).number(0);
    Expr digits = args.size() == 1 ? Literal.of(0) : args.integer(1);
    boolean onPaths = args.types().onPaths();
    if (!onPaths && Types.isInteger(number.type())) {
      return args.call(
          number.type(),
          List.of(number, digits),
          (in, row, out) ->
              out.set(row, roundWhole(in[0].bits(row), in[1].bits(row), number.type())));
    }
    return args.call(
        DataType.DOUBLE,
        List.of(number, digits),
        (in, row, out) -> {
          int scale = (int) Math.max(-MAX_DIGITS, Math.min(MAX_DIGITS, in[1].bits(row)));
          double value = in[0].real(row);
          out.setReal(row, onPaths ? halfToEven(value, scale) : asPrinted(value, scale));
        });
  }

  private static long roundWhole(long value, long digits, DataType type) {
    if (digits >= 0) {
      return value;
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value)
            .setScale((int) Math.max(-MAX_DIGITS, digits), RoundingMode.HALF_UP);
    try {
      return type == DataType.INT32 ? rounded.intValueExact() : rounded.longValueExact();
    } catch (ArithmeticException e) {
      throw invalid("round(%d, %d) overflows the type %s".formatted(value, digits, type));
    }
  }

  private static double halfToEven(double value, int digits) {
    double factor = Math.pow(10, digits);
    double rounded = Math.rint(value * factor) / factor;
    return Double.isFinite(rounded) || !Double.isFinite(value) ? rounded : digits > 0 ? value : 0;
  }

  /** Rounds the number as it prints, with halves away from zero. */
  private static double asPrinted(double value, int digits) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(digits, RoundingMode.HALF_UP).doubleValue()
        : value;
  }

  private static Expr bitwise(CallArguments args) {
    String operation = args.name().substring("bitwise_".length());
    int count = operation.equals("not") ? 1 : 2;
    List<Expr> operands = args.count(count, count).each(args::integer);
    // A shift keeps the width of its value.
    boolean narrow = operation.contains("shift") && operands.get(0).type() == DataType.INT32;
    int width = narrow ? Integer.SIZE : Long.SIZE;
    LongBinaryOperator function =
        switch (operation) {
          case "and" -> (a, b) -> a & b;
          case "or" -> (a, b) -> a | b;
          case "xor" -> (a, b) -> a ^ b;
          case "not" -> (a, b) -> ~a;
          case "left_shift" -> (a, b) -> b < 0 || b >= width ? 0 : a << b;
          case "right_shift" ->
              (a, b) -> b < 0 || b >= width ? 0 : (a & (-1L >>> (Long.SIZE - width))) >>> b;
          default -> (a, b) -> a >> (b < 0 || b >= width ? Long.SIZE - 1 : b);
        };
    return args.call(
        narrow ? DataType.INT32 : DataType.INT64,
        operands,
        (in, row, out) -> {
          long result = function.applyAsLong(in[0].bits(row), in[count - 1].bits(row));
          out.set(row, narrow ? (int) result : result);
        });
  }

  private static Expr bitCount(CallArguments args) {
    return args.call(
        DataType.INT64,
        args.count(2, 2).each(args::integer),
        (in, row, out) -> {
          long value = in[0].bits(row);
          long spare = Long.SIZE - in[1].bits(row);
          if (spare < 0 || spare > Long.SIZE - 2 || value << spare >> spare != value) {
            throw invalid(
                "bit_count takes 2 to 64 bits that can represent its number, not %d bits for %d"
                    .formatted(in[1].bits(row), value));
          }
          out.set(row, Long.bitCount(value << spare));
        });
  }
}
