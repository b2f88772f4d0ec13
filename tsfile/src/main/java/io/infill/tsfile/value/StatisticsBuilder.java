package io.infill.tsfile.value;

import io.infill.tsfile.io.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Gathers {@link Statistics} from points and from other statistics, given in ascending time order.
 * The getters mean something only when it is not empty, except that count and sum start at zero.
 */
public final class StatisticsBuilder {
  private static final long LOW_HALF = 0xFFFF_FFFFL;

  private final ValueType type;
  private final boolean keepsExtremes;
  private final Sum sum = new Sum();
  private long count;
  private long firstTime;
  private long lastTime;
  private long firstValue;
  private long lastValue;
  private long min;
  private long max;
  private long longestGap;

  /** Makes an empty tally. */
  public StatisticsBuilder(ValueType type) {
    this(type, true);
  }

  private StatisticsBuilder(ValueType type, boolean keepsExtremes) {
    this.type = type;
    this.keepsExtremes = keepsExtremes;
  }

  /** Makes a quicker tally, which cannot be asked for min, max or the longest gap. */
  public static StatisticsBuilder withoutExtremes(ValueType type) {
    return new StatisticsBuilder(type, false);
  }

  public ValueType type() {
    return type;
  }

  /** Forgets everything. */
  public void clear() {
    count = 0;
    longestGap = 0;
    sum.clear();
  }

  /** Adds the points in [from, to). Text needs no values. */
  public void add(long[] times, long @Nullable [] values, int from, int to) {
    if (from >= to) {
      return;
    }
    if (type == ValueType.TEXT) {
      extend(to - from, times[from], times[to - 1], 0, 0);
    } else if (values == null) {
      throw new IllegalArgumentException(type + " points need values");
    } else {
      extend(to - from, times[from], times[to - 1], values[from], values[to - 1]);
      if (ValueBits.isFloating(type)) {
        boolean added = type == ValueType.DOUBLE && sum.addIfAlike(values, from, to);
        boolean mayHaveNaN = !added && Double.isNaN(sumFloating(values, from, to));
        if (keepsExtremes) {
          widenFloating(values, from, to, mayHaveNaN);
        }
      } else {
        addIntegers(values, from, to);
      }
    }
    if (keepsExtremes) {
      addGaps(times, from, to);
    }
  }

  /** Adds all the points that the statistics describe. */
  public void add(Statistics part) {
    extend(part.count(), part.firstTime(), part.lastTime(), part.firstValue(), part.lastValue());
    widen(part.min(), part.max());
    sum.add(part.sum(), part.sumError());
    longestGap = Bits.maxUnsigned(longestGap, part.longestGap());
  }

  private void extend(long points, long start, long end, long startValue, long endValue) {
    if (count == 0) {
      firstTime = start;
      firstValue = startValue;
      min = startValue;
      max = startValue;
    } else {
      longestGap = Bits.maxUnsigned(longestGap, start - lastTime);
    }
    count += points;
    lastTime = end;
    lastValue = endValue;
  }

  private void widen(long low, long high) {
    min = ValueBits.min(type, min, low);
    max = ValueBits.max(type, max, high);
  }

  private void addGaps(long[] times, int from, int to) {
    // The bias makes a signed comparison order unsigned gaps.
    long longest = longestGap + Long.MIN_VALUE;
    for (int i = from + 1; i < to; i++) {
      longest = Math.max(longest, times[i] - times[i - 1] + Long.MIN_VALUE);
    }
    longestGap = longest - Long.MIN_VALUE;
  }

  private void addIntegers(long[] values, int from, int to) {
    long low = min;
    long high = max;
    long upperHalves = 0;
    long lowerHalves = 0;
    for (int i = from; i < to; i++) {
      long value = values[i];
      low = Math.min(low, value);
      high = Math.max(high, value);
      upperHalves += value >> 32;
      lowerHalves += value & LOW_HALF;
    }
    min = low;
    max = high;
    sum.add((double) (upperHalves & ~LOW_HALF) * 0x1p32);
    sum.add((double) (upperHalves & LOW_HALF) * 0x1p32);
    sum.add(lowerHalves);
  }

  /** Adds the values to the sum, and returns their own rough sum. */
  private double sumFloating(long[] values, int from, int to) {
    boolean single = type == ValueType.FLOAT;
    double leading = 0;
    double error = 0;
    for (int i = from; i < to; i++) {
      double value = Decimals.value(single, values[i]);
      double total = leading + value;
      error += Sum.roundingError(leading, value, total);
      leading = total;
    }
    sum.add(leading, error);
    return leading;
  }

  private void widenFloating(long[] values, int from, int to, boolean mayHaveNaN) {
    if (mayHaveNaN) {
      for (int i = from; i < to; i++) {
        widen(values[i], values[i]);
      }
      return;
    }
    boolean single = type == ValueType.FLOAT;
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      long key = ValueBits.ordered(single, values[i]);
      low = Math.min(low, key);
      high = Math.max(high, key);
    }
    widen(ValueBits.ordered(single, low), ValueBits.ordered(single, high));
  }

  private long extreme(long value) {
    if (!keepsExtremes) {
      throw new IllegalStateException("this tally keeps no extremes");
    }
    return value;
  }

  /** Whether no point has been added. */
  public boolean isEmpty() {
    return count == 0;
  }

  /** How many points there are. */
  public long count() {
    return count;
  }

  /** The earliest time. */
  public long firstTime() {
    return firstTime;
  }

  /** The latest time. */
  public long lastTime() {
    return lastTime;
  }

  /** The value at the earliest time. */
  public long firstValue() {
    return firstValue;
  }

  /** The value at the latest time. */
  public long lastValue() {
    return lastValue;
  }

  /** See {@link Statistics#min()}. */
  public long min() {
    return extreme(min);
  }

  /** See {@link Statistics#max()}. */
  public long max() {
    return extreme(max);
  }

  /** The leading part of the sum; add {@link #sumError()} for the nearest double. */
  public double sum() {
    return sum.leading();
  }

  /** The rest of the sum. */
  public double sumError() {
    return sum.error();
  }

  /** See {@link Statistics#longestGap()}. */
  public long longestGap() {
    return extreme(longestGap);
  }

  /** What has been added, which must not be nothing. */
  public Statistics toStatistics() {
    if (isEmpty()) {
      throw new IllegalStateException("no points");
    }
    return new Statistics(
        count,
        firstTime,
        lastTime,
        firstValue,
        lastValue,
        min(),
        max(),
        sum(),
        sumError(),
        longestGap());
  }
}
