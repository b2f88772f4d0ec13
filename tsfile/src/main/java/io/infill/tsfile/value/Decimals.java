package io.infill.tsfile.value;

/** Floats ({@code single}) and doubles as integers over a power of ten. */
public final class Decimals {
  public static final int MAX_EXPONENT = 18;

  /** Scaled values below this are integers that a double holds exactly. */
  static final double LIMIT = 0x1p53;

  private static final long SMALL = 1 << 26;

  /** The doubles around this one are one apart, so a small integer can be added to its bits. */
  private static final double UNITS = 0x1.8p52;

  private static final long UNITS_BITS = Double.doubleToRawLongBits(UNITS);

  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18
  };

  private Decimals() {}

  public static double power(int exponent) {
    return POWERS[exponent];
  }

  public static double value(boolean single, long bits) {
    return single ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
  }

  /** The nearest integer to the value times the power, or {@code otherwise} if none is exact. */
  public static long scale(boolean single, long bits, double power, long otherwise) {
    double scaled = Math.rint(value(single, bits) * power);
    return Math.abs(scaled) < LIMIT ? (long) scaled : otherwise;
  }

  /** A true division rounds as parsing the decimal does; a product with the inverse would not. */
  public static long unscale(boolean single, long scaled, double power) {
    return bits(single, (double) scaled / power);
  }

  /**
   * Does {@link #unscale} in place, mostly without dividing. The inverse is split so that its upper
   * 27 bits times a small integer are exact, which leaves the sum within 2^-77 of the quotient. No
   * quotient lies within 2^-54 / 5^exponent of a rounding boundary, so both round alike.
   */
  public static void unscaleAll(boolean single, long[] values, int count, int exponent) {
    double power = power(exponent);
    double upper = Double.longBitsToDouble(Double.doubleToRawLongBits(1 / power) & (-1L << 26));
    double lower = (1 - upper * power) / power;
    int i = 0;
    for (; i < count && exponent <= 8 && (values[i] + SMALL) >>> 27 == 0; i++) {
      // Java 17 compiles a cast to an instruction that waits for the value before.
      double value = Double.longBitsToDouble(values[i] + UNITS_BITS) - UNITS;
      values[i] = bits(single, value * upper + value * lower);
    }
    for (; i < count; i++) {
      values[i] = unscale(single, values[i], power);
    }
  }

  private static long bits(boolean single, double value) {
    return single ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value);
  }
}
