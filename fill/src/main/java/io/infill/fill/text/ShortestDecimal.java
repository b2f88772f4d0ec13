package io.infill.fill.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.Predicate;

/** Removes the needless digits that Java 17 prints for some numbers, such as 2.0E23. */
final class ShortestDecimal {
  // Two decimals of at most this many digits never read back as the same normal number.
  private static final int DOUBLE_DIGITS = 15;
  private static final int FLOAT_DIGITS = 6;

  private ShortestDecimal() {}

  static String of(double value) {
    String text = Double.toString(value);
    return digits(text) <= DOUBLE_DIGITS && Math.abs(value) >= Double.MIN_NORMAL
        ? text
        : shorten(text, value, decimal -> Double.parseDouble(decimal.toString()) == value);
  }

  static String of(float value) {
    String text = Float.toString(value);
    return digits(text) <= FLOAT_DIGITS && Math.abs(value) >= Float.MIN_NORMAL
        ? text
        : shorten(text, value, decimal -> Float.parseFloat(decimal.toString()) == value);
  }

  private static int digits(String text) {
    int count = 0;
    for (int i = 0; i < text.length() && text.charAt(i) != 'E'; i++) {
      char c = text.charAt(i);
      count += c <= '9' && c >= (count == 0 ? '1' : '0') ? 1 : 0;
    }
    return count;
  }

  private static String shorten(String text, double value, Predicate<BigDecimal> readsBack) {
    if (value == 0 || !Double.isFinite(value)) {
      return text;
    }
    BigDecimal printed = new BigDecimal(text).stripTrailingZeros();
    int digits = printed.precision();
    while (digits > 2
        && (readsBack.test(round(printed, digits - 1, RoundingMode.DOWN))
            || readsBack.test(round(printed, digits - 1, RoundingMode.UP)))) {
      digits--;
    }
    if (digits == printed.precision()) {
      return text;
    }
    BigDecimal exact = new BigDecimal(value);
    BigDecimal nearest = round(exact, digits, RoundingMode.HALF_EVEN);
    // Below a power of two the numbers lie closer together, so the nearest may not read back.
    return spell(readsBack.test(nearest) ? nearest : round(exact, digits, RoundingMode.UP));
  }

  private static BigDecimal round(BigDecimal number, int digits, RoundingMode mode) {
    return number.round(new MathContext(digits, mode)).stripTrailingZeros();
  }

  /** Follows the layout of {@link Double#toString}. */
  private static String spell(BigDecimal number) {
    int exponent = number.precision() - number.scale() - 1;
    boolean plain = exponent >= -3 && exponent < 7;
    String digits = (plain ? number : number.movePointLeft(exponent)).toPlainString();
    return digits + (digits.contains(".") ? "" : ".0") + (plain ? "" : "E" + exponent);
  }
}
