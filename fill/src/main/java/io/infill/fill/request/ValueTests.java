package io.infill.fill.request;

import static io.infill.fill.error.Refusals.mismatch;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Cells;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Condition.Test;
import io.infill.fill.math.Numbers;
import io.infill.fill.text.LikePattern;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** The built-in tests of one value, which is in the first column and not null. */
public final class ValueTests {
  private static final int UNORDERED = 2;

  /** Places a value against an operand: -1, 0, 1 or UNORDERED. */
  private interface Order {
    int of(Cells cells, int row);
  }

  private ValueTests() {}

  public static Test compare(Series series, Comparison comparison, Object operand) {
    Order order = order(series, operand);
    boolean other = comparison == Comparison.NOT_EQUAL;
    boolean less = other || comparison == Comparison.LESS || comparison == Comparison.LESS_OR_EQUAL;
    boolean greater =
        other || comparison == Comparison.GREATER || comparison == Comparison.GREATER_OR_EQUAL;
    boolean equal = !other && comparison != Comparison.LESS && comparison != Comparison.GREATER;
    boolean[] passes = {less, equal, greater, other};
    return (batch, row) -> passes[order.of(batch.column(0), row) + 1];
  }

  public static Test in(Series series, Collection<?> operands) {
    DataType type = series.type();
    Set<Object> wanted = new HashSet<>();
    Cells probe = new Cells(type, 1);
    for (Object operand : operands) {
      Order order = order(series, operand);
      // The nearest value of the type is the only one that can equal the operand.
      if (operand instanceof Number number) {
        probe.setBits(0, Numbers.bits(type, number), false);
      } else {
        probe.set(0, operand);
      }
      if (order.of(probe, 0) == 0) {
        wanted.add(key(probe, 0));
      }
    }
    return (batch, row) -> wanted.contains(key(batch.column(0), row));
  }

  public static Test like(Series series, String pattern) {
    if (!series.type().isBytes()) {
      throw mismatch("LIKE needs text, but " + series + " is " + series.type());
    }
    LikePattern compiled = new LikePattern(pattern);
    return (batch, row) -> compiled.matches(batch.column(0).getString(row), () -> {});
  }

  private static Object key(Cells cells, int row) {
    if (cells.type().isBytes()) {
      return ByteBuffer.wrap(cells.bytes(row));
    }
    if (Numbers.isReal(cells.type())) {
      return cells.getDouble(row) + 0.0; // Makes the two zeros one.
    }
    return cells.bits(row);
  }

  private static Order order(Series series, Object operand) {
    DataType type = series.type();
    if (type.isBytes() && (operand instanceof String || operand instanceof byte[])) {
      byte[] bytes =
          operand instanceof String text ? text.getBytes(UTF_8) : ((byte[]) operand).clone();
      return (cells, row) -> Integer.signum(Arrays.compareUnsigned(cells.bytes(row), bytes));
    }
    if (type == DataType.BOOLEAN && operand instanceof Boolean flag) {
      return (cells, row) -> Boolean.compare(cells.getBoolean(row), flag);
    }
    if (type.storage().isNumeric() && operand instanceof Number number) {
      return numericOrder(type, number);
    }
    throw mismatch("%s is %s, and cannot be compared with '%s'".formatted(series, type, operand));
  }

  private static Order numericOrder(DataType type, Number number) {
    if (Numbers.isInteger(number)) {
      long integer = number.longValue();
      return Numbers.isReal(type)
          ? (cells, row) -> mixed(integer, cells.getDouble(row), -1)
          : (cells, row) -> Long.compare(cells.bits(row), integer);
    }
    boolean rounded = type == DataType.FLOAT && Numbers.suits(type, number);
    double real = rounded ? number.floatValue() : number.doubleValue();
    return Numbers.isReal(type)
        ? (cells, row) -> reals(cells.getDouble(row), real)
        : (cells, row) -> mixed(cells.bits(row), real, 1);
  }

  private static int mixed(long integer, double real, int sign) {
    return Double.isNaN(real) ? UNORDERED : sign * Numbers.compare(integer, real);
  }

  private static int reals(double value, double operand) {
    if (value == operand || (Double.isNaN(value) && Double.isNaN(operand))) {
      return 0;
    }
    return value < operand ? -1 : value > operand ? 1 : UNORDERED;
  }
}
