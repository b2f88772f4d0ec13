package io.infill.tsfile.value;

/** Rules for values that travel as bits; see {@link ValueType}. */
public final class ValueBits {
  private ValueBits() {}

  /** The value as a double; a large INT64 is rounded. */
  public static double toDouble(ValueType type, long bits) {
    if (type == ValueType.DOUBLE) {
      return Double.longBitsToDouble(bits);
    }
    return type == ValueType.FLOAT ? (double) Float.intBitsToFloat((int) bits) : (double) bits;
  }

  /** Whether the value is a NaN of either sign and any payload. */
  public static boolean isNaN(ValueType type, long bits) {
    return Double.isNaN(toDouble(type, bits));
  }

  /** Orders as {@link Double#compare} does: -0.0 below 0.0, and every NaN above the rest. */
  public static int compare(ValueType type, long a, long b) {
    return isFloating(type)
        ? Double.compare(toDouble(type, a), toDouble(type, b))
        : Long.compare(a, b);
  }

  /** The lesser value. NaN is skipped; of two NaNs the first is kept. */
  public static long min(ValueType type, long a, long b) {
    return compare(type, a, b) <= 0 ? a : b;
  }

  /** The greater value. NaN is skipped; of two NaNs the first is kept. */
  public static long max(ValueType type, long a, long b) {
    return isNaN(type, b) || (!isNaN(type, a) && compare(type, a, b) >= 0) ? a : b;
  }

  public static boolean isFloating(ValueType type) {
    return type == ValueType.DOUBLE || type == ValueType.FLOAT;
  }

  /** Turns a float's or double's bits into an integer that sorts as it does, and back again. */
  public static long ordered(boolean single, long bits) {
    return bits ^ ((bits >> 63) & (single ? Integer.MAX_VALUE : Long.MAX_VALUE));
  }
}
