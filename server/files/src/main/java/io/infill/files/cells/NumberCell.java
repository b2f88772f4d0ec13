package io.infill.files.cells;

import com.fasterxml.jackson.core.io.NumberInput;
import io.infill.files.source.Row;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a number in any usual spelling. One cell cannot always tell its decimal mark, so {@link
 * #scan} only reports what it shows, and {@link #settle} applies what the whole file showed.
 */
public final class NumberCell {
  /** What a cell shows about the decimal mark. */
  public enum Shape {
    /** Not a number. */
    NONE,
    /** The same under either mark: 12, 1 234, NaN. */
    PLAIN,
    /** 12.5 or 1,234,567. */
    POINT,
    /** 12,5 or 1.234,5. */
    COMMA,
    /** 1.234, which is 1234 where the mark is a comma. */
    UNSURE_POINT,
    /** 1,234. */
    UNSURE_COMMA,
    /** 1.234.567, which may as well be an address or a version. */
    POINT_GROUPS
  }

  private static final int LONGEST = 1100;
  private static final int MAX_DIGITS = 18;
  private static final double[] TENS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final Pattern GROUPED =
      Pattern.compile(
          "([-+]?(?:[1-9]\\d{0,2}([ ,.'])\\d{3}(?:\\2\\d{3})*+|[1-9]\\d?(?:,\\d\\d){1,9},\\d{3}))"
              + "(?:(?!\\2)([.,])(\\d+))?");

  private Shape shape = Shape.NONE;
  private char[] chars = new char[0];
  private int start;
  private int end;
  private boolean isNegative;
  // The value is digits * 10^exponent, unless there are more than MAX_DIGITS.
  private long digits;
  private int digitCount;
  private int exponent;
  private char mark;
  private boolean hasExponent;
  private boolean isPadded;
  private boolean isRespelled;
  private double special;

  /** Reads a cell, which must stay as it is while the value is asked for. */
  public Shape scan(Row.Cell cell) {
    special = 0;
    isRespelled = false;
    if (cell.isBlank() || cell.end() - cell.start() > LONGEST) {
      shape = Shape.NONE;
    } else {
      shape = scanSimple(cell.chars(), cell.start(), cell.end());
      if (shape == Shape.NONE) {
        shape = scanOther(cell);
      }
    }
    return shape;
  }

  /** Reads a sign, digits with at most one mark, and an exponent. */
  private Shape scanSimple(char[] text, int from, int to) {
    chars = text;
    start = from;
    end = to;
    isNegative = text[from] == '-';
    int first = isNegative || text[from] == '+' ? from + 1 : from;
    int markAt = -1;
    long value = 0;
    int count = 0;
    int at = first;
    for (; at < to; at++) {
      char c = text[at];
      if (c >= '0' && c <= '9') {
        value = value * 10 + (c - '0');
        count += count > 0 || c != '0' ? 1 : 0;
      } else if ((c == '.' || c == ',') && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    digits = value;
    digitCount = count;
    mark = markAt < 0 ? 0 : text[markAt];
    exponent = markAt < 0 ? 0 : markAt + 1 - at;
    hasExponent = at < to;
    if (at - first == (markAt < 0 ? 0 : 1) || (hasExponent && !scanExponent(text, at, to))) {
      return Shape.NONE;
    }
    isPadded = markAt < 0 && !hasExponent && to - first > 1 && text[first] == '0';
    if (markAt < 0) {
      return Shape.PLAIN;
    }
    if (exponent == -3
        && !hasExponent
        && markAt > first
        && markAt - first <= 3
        && text[first] != '0') {
      return mark == '.' ? Shape.UNSURE_POINT : Shape.UNSURE_COMMA;
    }
    return mark == '.' ? Shape.POINT : Shape.COMMA;
  }

  private boolean scanExponent(char[] text, int from, int to) {
    if ((text[from] != 'e' && text[from] != 'E') || from + 1 == to) {
      return false;
    }
    boolean isDown = text[from + 1] == '-';
    int first = isDown || text[from + 1] == '+' ? from + 2 : from + 1;
    int power = Digits.read(text, first, to);
    exponent += isDown ? -power : power;
    return power >= 0 && to - first <= 3;
  }

  private Shape scanOther(Row.Cell cell) {
    char first = cell.chars()[cell.start()];
    if (Character.isLetter(first) && "nNiI".indexOf(first) < 0) {
      return Shape.NONE;
    }
    String text = respell(cell.toString());
    if (scanSpecial(text)) {
      return Shape.PLAIN;
    }
    isRespelled = true;
    Shape simple = scanSimple(text.toCharArray(), 0, text.length());
    if (simple != Shape.NONE) {
      return simple;
    }
    Matcher grouped = GROUPED.matcher(text);
    if (!grouped.matches() || (grouped.group(2) == null && ",".equals(grouped.group(3)))) {
      return Shape.NONE;
    }
    String whole = grouped.group(1).replaceAll("[ ,.']", "");
    String plain = grouped.group(3) == null ? whole : whole + '.' + grouped.group(4);
    scanSimple(plain.toCharArray(), 0, plain.length());
    if (grouped.group(3) != null) {
      return grouped.group(3).equals(".") ? Shape.POINT : Shape.COMMA;
    }
    return text.contains(",") ? Shape.POINT : text.contains(".") ? Shape.POINT_GROUPS : Shape.PLAIN;
  }

  private boolean scanSpecial(String text) {
    special =
        switch (text.length() > 9 ? "" : text.toLowerCase(Locale.ROOT)) {
          case "nan", "-nan" -> Double.NaN;
          case "inf", "+inf", "infinity", "+infinity", "∞" -> Double.POSITIVE_INFINITY;
          case "-inf", "-infinity", "-∞" -> Double.NEGATIVE_INFINITY;
          default -> 0;
        };
    return special != 0;
  }

  /** Puts typographic signs, full-width digits and accountants' negatives in their plain form. */
  private static String respell(String cell) {
    String text =
        Digits.plain(cell).replace('\u2212', '-').replace('\u2013', '-').replace('’', '\'');
    int last = text.length() - 1;
    if (last > 1 && text.charAt(0) == '(' && text.charAt(last) == ')') {
      return '-' + text.substring(1, last);
    }
    return last > 0 && text.charAt(last) == '-' ? '-' + text.substring(0, last) : text;
  }

  /** Applies the decimal mark, '.' or ','; false if the cell is no number under it. */
  public boolean settle(char decimalMark) {
    return switch (shape) {
      case NONE -> false;
      case PLAIN -> true;
      case POINT -> decimalMark == '.';
      case COMMA, POINT_GROUPS -> decimalMark == ',';
      case UNSURE_POINT, UNSURE_COMMA -> {
        if (mark != decimalMark) {
          exponent = 0;
        }
        yield true;
      }
    };
  }

  /** Returns whether this is NaN or an infinity, written as a word. */
  public boolean isSpecial() {
    return special != 0;
  }

  /** Returns whether this is neither special, padded, respelled nor possibly beyond a double. */
  public boolean isOrdinary() {
    return !(isPadded || isRespelled || hasExponent || digitCount > 15 || special != 0);
  }

  /** Returns whether this is an integer with leading zeros, such as 007. */
  public boolean isPadded() {
    return isPadded && !isSpecial();
  }

  /** Returns whether the cell has thousands separators, unusual digits or an unusual minus. */
  public boolean isRespelled() {
    return isRespelled;
  }

  /** Returns whether this is an integer of at most 18 digits, written without mark or exponent. */
  public boolean isSmallInteger() {
    return mark == 0 && !hasExponent && digitCount <= MAX_DIGITS && !isSpecial();
  }

  /** Returns whether this is a long that is written without exponent, perhaps as 7.0. */
  public boolean isWrittenWhole() {
    return !hasExponent && fitsLong();
  }

  /** Returns whether a spreadsheet may have rounded this to fit its column: 1.44111E+12. */
  public boolean isAbridged() {
    return hasExponent && digitCount <= 6;
  }

  /** Returns whether this is an integer that a double would change, or lies beyond every double. */
  public boolean exceedsDouble() {
    if (isSpecial() || (!hasExponent && digitCount <= 15)) {
      return false;
    }
    if (mark != 0 || hasExponent) {
      int magnitude = digitCount + exponent;
      return magnitude > 308 && Double.isInfinite(toDouble());
    }
    if (digitCount <= MAX_DIGITS) {
      return (long) (double) digits != digits;
    }
    double nearest = toDouble();
    return Double.isInfinite(nearest) || new BigDecimal(nearest).compareTo(toDecimal()) != 0;
  }

  /** Returns whether {@link #toLong} is exact. */
  public boolean fitsLong() {
    if (isSpecial()) {
      return false;
    }
    if (digitCount <= MAX_DIGITS && exponent <= 0) {
      return digits == 0 || (exponent >= -MAX_DIGITS && digits % (long) TENS[-exponent] == 0);
    }
    BigDecimal value = toDecimal();
    return value.compareTo(BigDecimal.valueOf(value.longValue())) == 0;
  }

  /** Returns the value as an integer. */
  public long toLong() {
    if (digitCount <= MAX_DIGITS && exponent == 0) {
      return isNegative ? -digits : digits;
    }
    return toDecimal().longValue();
  }

  /** Returns the nearest double. */
  public double toDouble() {
    if (isSpecial()) {
      return special;
    }
    // Both operands are exact, so the one operation rounds correctly.
    if (digitCount <= 15 && Math.abs(exponent) < TENS.length) {
      double value = exponent < 0 ? digits / TENS[-exponent] : digits * TENS[exponent];
      return isNegative ? -value : value;
    }
    return mark == ','
        ? NumberInput.parseDouble(withPoint(), true)
        : NumberInput.parseDouble(chars, start, end - start, true);
  }

  /** Returns the nearest float. */
  public float toFloat() {
    if (isSpecial() || exponent == 0) {
      return digitCount <= 15 || isSpecial() ? (float) toDouble() : toDecimal().floatValue();
    }
    return NumberInput.parseFloat(withPoint(), true);
  }

  /** Returns the exact value of a cell that is not special. */
  public BigDecimal toDecimal() {
    return digitCount <= MAX_DIGITS
        ? BigDecimal.valueOf(isNegative ? -digits : digits, -exponent)
        : new BigDecimal(withPoint());
  }

  private String withPoint() {
    return new String(chars, start, end - start).replace(',', '.');
  }
}
