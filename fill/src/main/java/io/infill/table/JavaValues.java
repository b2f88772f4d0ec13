package io.infill.table;

import static io.infill.fill.error.Refusals.mismatch;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.engine.value.Utf8;
import io.infill.fill.text.ValueText;
import java.time.Instant;
import java.time.LocalDate;

/** Java's objects as values of columns. */
final class JavaValues {
  private JavaValues() {}

  static DataType typeOf(String column, Object value) {
    if (value instanceof String) {
      return DataType.STRING;
    } else if (value instanceof Double) {
      return DataType.DOUBLE;
    } else if (value instanceof Long) {
      return DataType.INT64;
    } else if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return DataType.INT32;
    } else if (value instanceof Float) {
      return DataType.FLOAT;
    } else if (value instanceof Boolean) {
      return DataType.BOOLEAN;
    } else if (value instanceof Instant) {
      return DataType.TIMESTAMP;
    } else if (value instanceof LocalDate) {
      return DataType.DATE;
    } else if (value instanceof byte[]) {
      return DataType.BLOB;
    }
    throw mismatch(
        ("The column %s was given a %s; give a String, byte[], Boolean, Integer, Long, Float, Double,"
                + " Instant or LocalDate")
            .formatted(column, value.getClass().getTypeName()));
  }

  /** Returns a copy of a String or a byte[]. */
  static byte[] bytes(String column, Object value) {
    return value instanceof String text ? Utf8.encode(text, column) : ((byte[]) value).clone();
  }

  /** Returns the bits of any other value that has a type. */
  static long bits(Object value, TimePrecision precision) {
    if (value instanceof Double real) {
      return Double.doubleToRawLongBits(real);
    } else if (value instanceof Float real) {
      return Float.floatToRawIntBits(real);
    } else if (value instanceof Number whole) {
      return whole.longValue();
    } else if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return value instanceof Instant time
        ? precision.ticks(time)
        : ValueText.bits((LocalDate) value);
  }
}
