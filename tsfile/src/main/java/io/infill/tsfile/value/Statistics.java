package io.infill.tsfile.value;

/**
 * What a page, a chunk or a series holds; never empty. Values are bits as {@link ValueType}
 * describes, and all zero for text.
 *
 * @param min the least value that is not NaN, with -0.0 below 0.0; NaN only if all are
 * @param max the greatest, by the same rule
 * @param sum the leading part of the sum, as {@link Sum#leading()} gives it
 * @param sumError the rest of the sum
 * @param longestGap the greatest distance between consecutive times, unsigned; 0 for one point
 */
public record Statistics(
    long count,
    long firstTime,
    long lastTime,
    long firstValue,
    long lastValue,
    long min,
    long max,
    double sum,
    double sumError,
    long longestGap) {
  private static final double SUM_TOLERANCE = 0x1p-70;

  /** The order of adding is not part of the format, so sums may differ far below their last bit. */
  public boolean agreesWith(Statistics stored, ValueType type) {
    if (!withoutSum().equals(stored.withoutSum())) {
      return false;
    }
    double largest =
        type == ValueType.TEXT
            ? 0
            : Math.max(-ValueBits.toDouble(type, min), ValueBits.toDouble(type, max));
    double bound = largest * (double) count;
    double difference = (sum - stored.sum) + (sumError - stored.sumError);
    return Double.isInfinite(bound)
        || (Double.isNaN(sum)
            ? Double.isNaN(stored.sum)
            : Math.abs(difference) <= bound * SUM_TOLERANCE);
  }

  Statistics withoutSum() {
    return new Statistics(
        count, firstTime, lastTime, firstValue, lastValue, min, max, 0, 0, longestGap);
  }
}
