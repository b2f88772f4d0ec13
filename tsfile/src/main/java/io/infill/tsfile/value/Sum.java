package io.infill.tsfile.value;

/**
 * A sum that carries its own rounding error, to about 106 bits. A plain double sum would depend on
 * where pages happen to end, so a flush or a compaction could change an answer.
 */
public final class Sum {
  private static final long FRACTION = (1L << 52) - 1;

  /** So many significands of 53 bits fit in a long. */
  private static final int MOST_ALIKE = 1024;

  private double leading;
  private double error;

  public void clear() {
    leading = 0;
    error = 0;
  }

  public void add(double value) {
    double total = leading + value;
    error += roundingError(leading, value, total);
    leading = total;
  }

  /** Adds an integer in two halves, each of which a double holds exactly. */
  public void add(long value) {
    long low = value & 0xFFFF_FFFFL;
    add((double) (value - low));
    add((double) low);
  }

  /** Adds another sum, given by its two parts. */
  public void add(double otherLeading, double otherError) {
    add(otherLeading);
    error += otherError;
  }

  /**
   * Adds the doubles whose bits are in [from, to), if they share their sign and exponent, as a
   * sensor's neighbouring values mostly do. Their fractions then add exactly, as integers.
   */
  boolean addIfAlike(long[] bits, int from, int to) {
    long head = bits[from] & ~FRACTION;
    double unit = Double.longBitsToDouble(head) * 0x1p-52;
    boolean endsAlike = (bits[to - 1] & ~FRACTION) == head;
    if (!endsAlike || to - from > MOST_ALIKE || unit == 0 || Double.isInfinite(unit)) {
      return false;
    }
    long total = 0;
    long differing = 0;
    for (int i = from; i < to; i++) {
      long fraction = bits[i] ^ head;
      total += fraction;
      differing |= fraction;
    }
    if ((differing & ~FRACTION) != 0) {
      return false;
    }
    total += (to - from) * (FRACTION + 1);
    double rounded = (double) total;
    add(rounded * unit, (double) (total - (long) rounded) * unit);
    return true;
  }

  /** What {@code total}, the rounded sum of a and b, lacks. */
  static double roundingError(double a, double b, double total) {
    double taken = total - a;
    return (a - (total - taken)) + (b - taken);
  }

  public double leading() {
    return leading;
  }

  /** What {@link #leading()} lacks; 0 once the sum is not finite. */
  public double error() {
    return Double.isFinite(leading) && Double.isFinite(error) ? error : 0;
  }

  public double value() {
    return leading + error();
  }
}
