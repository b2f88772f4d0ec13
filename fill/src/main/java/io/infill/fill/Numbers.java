package io.infill.fill;

import io.infill.engine.DataType;
import io.infill.engine.read.StoredTypes;
import io.infill.tsfile.Values;

/** Converts between Java's numbers and the bits of a type. */
final class Numbers {
  private Numbers() {}

  static double toDouble(DataType type, long bits) {
    return Values.toDouble(StoredTypes.of(type), bits);
  }

  static boolean isInteger(Number number) {
    return number instanceof Long
        || number instanceof Integer
        || number instanceof Short
        || number instanceof Byte;
  }

  /** Integers suit every numeric type that holds them; other numbers suit FLOAT and DOUBLE. */
  static boolean suits(DataType type, Number number) {
    return switch (type.storage()) {
      case INT32 -> isInteger(number) && number.longValue() == number.intValue();
      case INT64 -> isInteger(number);
      case FLOAT -> Float.isFinite(number.floatValue()) || isWrittenNonFinite(number);
      case DOUBLE -> Double.isFinite(number.doubleValue()) || isWrittenNonFinite(number);
      default -> false;
    };
  }

  private static boolean isWrittenNonFinite(Number number) {
    return (number instanceof Double || number instanceof Float)
        && !Double.isFinite(number.doubleValue());
  }

  static long bits(DataType type, Number number) {
    return switch (type) {
      case FLOAT -> Float.floatToRawIntBits(number.floatValue());
      case DOUBLE -> Double.doubleToRawLongBits(number.doubleValue());
      default -> number.longValue();
    };
  }

  /** Compares exactly, where a cast of either side would round. The double is not NaN. */
  static int compare(long integer, double real) {
    if (real >= 0x1p63) {
      return -1;
    }
    if (real < -0x1p63) {
      return 1;
    }
    long whole = (long) real;
    return integer != whole ? Long.compare(integer, whole) : (int) Math.signum((double) whole - real);
  }

  /** Returns time + distance, or the last time there is. The distance is unsigned. */
  static long later(long time, long distance) {
    return Long.compareUnsigned(distance, Long.MAX_VALUE - time) > 0
        ? Long.MAX_VALUE
        : time + distance;
  }

  /** Returns time - distance, or the first time there is. The distance is unsigned. */
  static long earlier(long time, long distance) {
    return ~later(~time, distance);
  }
}
