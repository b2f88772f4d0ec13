package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.stream.DoubleStream;

/** Reads the numbers of the line protocol straight from their bytes. */
final class Numerals {
  /** A double holds any whole number of this many digits, and each of these powers, exactly. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> power * 10).limit(EXACT_DIGITS + 1).toArray();

  private Numerals() {}

  /** Reads an optional minus and digits. */
  static long integer(byte[] in, int from, int to, String what) throws BadLine {
    boolean negative = from < to && in[from] == '-';
    int at = negative ? from + 1 : from;
    if (at == to) {
      throw new BadLine(what + " is not a whole number");
    }
    // Counted downward, as there is one more negative number than positive ones.
    long value = 0;
    for (; at < to; at++) {
      int digit = in[at] - '0';
      if (digit < 0 || digit > 9) {
        throw new BadLine(
            what
                + (in[at] == '\r'
                    ? " ends in CR; end lines with LF alone"
                    : " is not a whole number"));
      } else if (value < Long.MIN_VALUE / 10 || value * 10 < Long.MIN_VALUE + digit) {
        throw outOfRange(what);
      }
      value = value * 10 - digit;
    }
    if (!negative && value == Long.MIN_VALUE) {
      throw outOfRange(what);
    }
    return negative ? value : -value;
  }

  /** Reads a decimal such as {@code -1}, {@code 1.}, {@code .5} or {@code 1e-3}. */
  static double real(byte[] in, int from, int to) throws BadLine {
    boolean negative = in[from] == '-';
    long whole = 0;
    int digits = 0;
    int beforePoint = -1;
    int at = negative ? from + 1 : from;
    for (; at < to; at++) {
      int digit = in[at] - '0';
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        digits++;
      } else if (in[at] == '.' && beforePoint < 0) {
        beforePoint = digits;
      } else {
        break;
      }
    }
    if (digits == 0 || (at < to && !isExponent(in, at, to))) {
      throw new BadLine("a value is no number, truth value or quoted string");
    } else if (at == to && digits <= EXACT_DIGITS) {
      // One division of exact numbers is rounded correctly.
      double value = (double) whole / POWERS[beforePoint < 0 ? 0 : digits - beforePoint];
      return negative ? -value : value;
    }
    double value = Double.parseDouble(new String(in, from, to - from, US_ASCII));
    if (Double.isInfinite(value)) {
      throw outOfRange("a number");
    }
    return value;
  }

  private static boolean isExponent(byte[] in, int from, int to) {
    int first = from + 1 < to && (in[from + 1] == '-' || in[from + 1] == '+') ? from + 2 : from + 1;
    int at = first;
    while (at < to && in[at] >= '0' && in[at] <= '9') {
      at++;
    }
    return (in[from] == 'e' || in[from] == 'E') && at == to && at > first;
  }

  static BadLine outOfRange(String what) {
    return new BadLine(what + " is out of range");
  }
}
