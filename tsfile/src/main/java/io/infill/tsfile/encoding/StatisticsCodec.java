package io.infill.tsfile.encoding;

import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.value.Decimals;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.ValueBits;
import io.infill.tsfile.value.ValueType;

/** The compact form of {@link Statistics}. The first time is left to the caller. */
public final class StatisticsCodec {
  /** The tag of a floating value that is stored whole; lower tags are decimal exponents. */
  private static final int RAW = 15;

  private StatisticsCodec() {}

  public static void write(ByteWriter out, ValueType type, Statistics statistics) {
    out.putVarint(statistics.count());
    out.putVarint(statistics.lastTime() - statistics.firstTime());
    out.putVarint(statistics.longestGap());
    if (type != ValueType.TEXT) {
      putValue(out, type, statistics.firstValue());
      putValue(out, type, statistics.lastValue());
      putValue(out, type, statistics.min());
      putValue(out, type, statistics.max());
      putValue(out, ValueType.DOUBLE, Double.doubleToLongBits(statistics.sum()));
      // The error has few significant bits, so it ends in zero bytes.
      out.putVarint(Long.reverseBytes(Double.doubleToLongBits(statistics.sumError())));
    }
  }

  public static Statistics read(ByteReader in, ValueType type, long firstTime) {
    long count = in.getVarint();
    long lastTime = in.getTimeAfter(firstTime);
    long longestGap = in.getVarint();
    if (count <= 0) {
      throw in.corrupt("statistics count no points");
    }
    if (type == ValueType.TEXT) {
      return new Statistics(count, firstTime, lastTime, 0, 0, 0, 0, 0, 0, longestGap);
    }
    long first = getValue(in, type);
    long last = getValue(in, type);
    long min = getValue(in, type);
    long max = getValue(in, type);
    double sum = Double.longBitsToDouble(getValue(in, ValueType.DOUBLE));
    double error = Double.longBitsToDouble(Long.reverseBytes(in.getVarint()));
    return new Statistics(
        count, firstTime, lastTime, first, last, min, max, sum, error, longestGap);
  }

  private static void putValue(ByteWriter out, ValueType type, long bits) {
    if (!ValueBits.isFloating(type)) {
      out.putSignedVarint(bits);
      return;
    }
    boolean single = type == ValueType.FLOAT;
    for (int exponent = 0; exponent < RAW; exponent++) {
      double power = Decimals.power(exponent);
      long scaled = Decimals.scale(single, bits, power, 0);
      if (Decimals.unscale(single, scaled, power) == bits) {
        out.putVarint((Bits.zigzag(scaled) << 4) | exponent);
        return;
      }
    }
    out.putVarint(RAW);
    out.putLong(bits);
  }

  private static long getValue(ByteReader in, ValueType type) {
    if (!ValueBits.isFloating(type)) {
      return in.getSignedVarint();
    }
    long code = in.getVarint();
    int tag = (int) (code & RAW);
    return tag == RAW
        ? in.getLong()
        : Decimals.unscale(type == ValueType.FLOAT, Bits.unzigzag(code >>> 4), Decimals.power(tag));
  }
}
