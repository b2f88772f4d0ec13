package io.infill.fill.math;

import io.infill.engine.DataType;
import io.infill.engine.read.StoredTypes;
import io.infill.tsfile.value.ValueBits;

/** Arithmetic on the bits of values, and on times, that neither rounds nor wraps by surprise. */
public final class Numbers {
  private Numbers() {}

  /** Returns the bits of a numeric type as the nearest double. */
  public static double toDouble(DataType type, long bits) {
    return type == DataType.DOUBLE
        ? Double.longBitsToDouble(bits)
        : ValueBits.toDouble(StoredTypes.of(type), bits);
  }

  /** Returns the bits of a value in its own type, or in DOUBLE. */
  public static long widen(DataType type, long bits, DataType wanted) {
    return type == wanted ? bits : Double.doubleToRawLongBits(toDouble(type, bits));
  }

  /** Returns whether a type is FLOAT or DOUBLE. */
  public static boolean isReal(DataType type) {
    return type == DataType.FLOAT || type == DataType.DOUBLE;
  }

  /** Returns whether a number is of an integer class. */
  public static boolean isInteger(Number number) {
    return number instanceof Long
        || number instanceof Integer
        || number instanceof Short
        || number instanceof Byte;
  }

  /** Integers suit every numeric type that holds them; other numbers suit FLOAT and DOUBLE. */
  public static boolean suits(DataType type, Number number) {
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

  /** Returns the bits of a number that suits a type. */
  public static long bits(DataType type, Number number) {
    return switch (type) {
      case FLOAT -> Float.floatToRawIntBits(number.floatValue());
      case DOUBLE -> Double.doubleToRawLongBits(number.doubleValue());
      default -> number.longValue();
    };
  }

  /** Compares exactly, where a cast of either side would round. The double is not NaN. */
  public static int compare(long integer, double real) {
    if (real >= 0x1p63) {
      return -1;
    }
    if (real < -0x1p63) {
      return 1;
    }
    long whole = (long) real;
    return integer != whole
        ? Long.compare(integer, whole)
        : (int) Math.signum((double) whole - real);
  }

  /** Returns time + distance, or the last time there is. The distance is unsigned. */
  public static long later(long time, long distance) {
    return atMost(distance, Long.MAX_VALUE - time) ? time + distance : Long.MAX_VALUE;
  }

  /** Returns time - distance, or the first time there is. The distance is unsigned. */
  public static long earlier(long time, long distance) {
    return ~later(~time, distance);
  }

  /** Compares two unsigned distances. */
  public static boolean atMost(long distance, long limit) {
    return distance + Long.MIN_VALUE <= limit + Long.MIN_VALUE;
  }
}
