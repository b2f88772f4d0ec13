package io.infill.tsfile;

/**
 * A sum that carries its own rounding error, to about 106 bits. A plain double sum would depend on
 * where pages happen to end, so a flush or a compaction could change an answer.
 */
public final class Sum {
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
