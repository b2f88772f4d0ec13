package io.infill.fill.math;

import io.infill.engine.DataType;
import java.math.BigInteger;

/** The one interpolation function. Times may span the whole long range, with t0 ≤ t ≤ t1. */
public final class Line {
  private Line() {}

  /** Returns the bits of the value at t on the line through two points of a numeric type. */
  public static long at(DataType type, long t0, long v0, long t1, long v1, long t) {
    if (type == DataType.DOUBLE) {
      return Double.doubleToRawLongBits(
          at(t0, Double.longBitsToDouble(v0), t1, Double.longBitsToDouble(v1), t));
    }
    if (type == DataType.FLOAT) {
      return Float.floatToRawIntBits(
          (float) at(t0, Float.intBitsToFloat((int) v0), t1, Float.intBitsToFloat((int) v1), t));
    }
    return t0 == t1 ? v0 : exactly(v0, v1, t - t0, t1 - t0);
  }

  /** Returns the value at t. Equal ends give that same value, and finite ends a finite one. */
  public static double at(long t0, double v0, long t1, double v1, long t) {
    if (v0 == v1 || t == t0) {
      return v0;
    }
    if (t == t1) {
      return v1;
    }
    // Dividing last keeps a round answer round: 49 * 1 / 49 is 1, but 49 * (1 / 49) is not.
    double part = distance(t0, t);
    double whole = distance(t0, t1);
    double value = v0 + (v1 - v0) * part / whole;
    return Double.isFinite(value) ? value : beyondRange(v0, v1, part / whole);
  }

  /** Returns the integer nearest to the line through two integers; the greater on a tie. */
  public static long nearest(long t0, long v0, long t1, long v1, long t) {
    BigInteger whole = unsigned(t1 - t0);
    BigInteger rise = BigInteger.valueOf(v1).subtract(BigInteger.valueOf(v0));
    BigInteger halves = rise.multiply(unsigned(t - t0)).shiftLeft(1).add(whole);
    BigInteger divisor = whole.shiftLeft(1);
    return v0 + halves.subtract(halves.mod(divisor)).divide(divisor).longValue();
  }

  /** Returns to - from, which may need all 64 bits. */
  public static double distance(long from, long to) {
    long ticks = to - from;
    return ticks >= 0 ? (double) ticks : (double) (ticks >>> 1 | (ticks & 1)) * 2;
  }

  private static double beyondRange(double v0, double v1, double share) {
    if (!Double.isFinite(v0) || !Double.isFinite(v1)) {
      return v0 + v1;
    }
    double value = v0 * (1 - share) + v1 * share;
    return Math.max(Math.min(v0, v1), Math.min(Math.max(v0, v1), value));
  }

  /** v0 + trunc((v1 - v0) * part / whole), where the rise, part and whole are all unsigned. */
  private static long exactly(long v0, long v1, long part, long whole) {
    long rise = v1 >= v0 ? v1 - v0 : v0 - v1;
    long product = rise * part;
    boolean small = (rise | part | whole | product) >= 0 && Math.multiplyHigh(rise, part) == 0;
    long change =
        small
            ? product / whole
            : unsigned(rise).multiply(unsigned(part)).divide(unsigned(whole)).longValue();
    return v1 >= v0 ? v0 + change : v0 - change;
  }

  private static BigInteger unsigned(long value) {
    BigInteger low = BigInteger.valueOf(value & Long.MAX_VALUE);
    return value < 0 ? low.setBit(Long.SIZE - 1) : low;
  }
}
