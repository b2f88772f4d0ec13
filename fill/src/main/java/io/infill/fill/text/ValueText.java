package io.infill.fill.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.engine.value.Coercion;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.Locale;

/** Values as text, both ways. What {@code format} gives, {@code parse} reads back bit for bit. */
public final class ValueText {
  private static final int SHOWN_LENGTH = 80;
  private static final int EXACT_DIGITS = 15;

  private ValueText() {}

  /** Returns the shortest text that reads back as this number, laid out as Java does. */
  public static String format(double value) {
    return ShortestDecimal.of(value);
  }

  /** Returns the shortest text that reads back as this number, laid out as Java does. */
  public static String format(float value) {
    return ShortestDecimal.of(value);
  }

  /** Spells {@linkplain DataType bits}: a DATE as 2024-01-31, a TIMESTAMP as its ticks. */
  public static String format(DataType type, long bits) {
    return switch (type) {
      case BOOLEAN -> Boolean.toString(bits != 0);
      case FLOAT -> format(Float.intBitsToFloat((int) bits));
      case DOUBLE -> format(Double.longBitsToDouble(bits));
      case DATE ->
          String.format(Locale.ROOT, "%04d-%02d-%02d", bits / 10_000, bits / 100 % 100, bits % 100);
      default -> Long.toString(bits);
    };
  }

  /** Spells bytes: a BLOB as 0xcafe, the others as the text that they are. */
  public static String format(DataType type, byte[] bytes) {
    return type == DataType.BLOB
        ? "0x" + HexFormat.of().formatHex(bytes)
        : new String(bytes, UTF_8);
  }

  /**
   * Returns the type of a series that starts with this unquoted text: BOOLEAN, DOUBLE, INT64 for an
   * integer that a double cannot hold, or else TEXT.
   */
  public static DataType infer(String text) {
    if (isNumber(text)) {
      return needsInt64(text) ? DataType.INT64 : DataType.DOUBLE;
    }
    boolean truth = text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
    return truth ? DataType.BOOLEAN : DataType.TEXT;
  }

  /** Reads the bits of a value; refuses, as TYPE_MISMATCH, one that does not fit the type. */
  public static long parseBits(DataType type, String text, TimePrecision precision, ZoneId zone) {
    try {
      return switch (type) {
        case BOOLEAN -> parseBoolean(text);
        case INT32 -> Math.toIntExact(parseInteger(type, text));
        case INT64 -> parseInteger(type, text);
        case FLOAT -> Float.floatToRawIntBits((float) parseFloating(type, text));
        case DOUBLE -> Double.doubleToRawLongBits(parseFloating(type, text));
        case TIMESTAMP -> parseTimestamp(text, precision, zone);
        case DATE -> bits(LocalDate.parse(text));
        case TEXT, STRING, BLOB -> throw new IllegalArgumentException(type + " has no bits");
      };
    } catch (NumberFormatException | ArithmeticException | DateTimeException e) {
      throw misfit(type, text, type == DataType.DATE ? "; write 2024-01-31" : "; out of range");
    }
  }

  /** Reads the bytes of a value. A BLOB is written 0xcafe or X'cafe'. */
  public static byte[] parseBytes(DataType type, String text) {
    if (type != DataType.BLOB) {
      return text.getBytes(UTF_8);
    }
    boolean quoted = text.regionMatches(true, 0, "x'", 0, 2) && text.endsWith("'");
    int end = text.length() - (quoted ? 1 : 0);
    if (end % 2 != 0
        || !(quoted || text.regionMatches(true, 0, "0x", 0, 2))
        || !text.substring(2, end).chars().allMatch(HexFormat::isHexDigit)) {
      throw misfit(type, text, "; write pairs of hexadecimal digits, as in X'cafe'");
    }
    return HexFormat.of().parseHex(text, 2, end);
  }

  /** Returns a user's text in quotes, cut to a length that suits a message. */
  public static String shown(String text) {
    if (text.length() <= SHOWN_LENGTH) {
      return "'" + text + "'";
    }
    return "'" + text.substring(0, text.offsetByCodePoints(0, SHOWN_LENGTH / 2)) + "...'";
  }

  /** Returns the failure for a value that does not fit a type; the hint ends the message. */
  public static InfillException misfit(DataType type, String text, String hint) {
    return new InfillException(
        InfillException.Kind.TYPE_MISMATCH,
        "The value " + shown(text) + " does not fit the type " + type + hint);
  }

  /** Returns the failure for a value of one type that a rule does not let into another. */
  public static InfillException misfit(Coercion rule, DataType from, String text, DataType to) {
    boolean isFraction =
        (from == DataType.FLOAT || from == DataType.DOUBLE) && to != DataType.FLOAT;
    return misfit(
        to,
        text,
        !rule.accepts(from, to) || isFraction
            ? "; it is of the type " + from
            : to == DataType.DOUBLE ? "; it would lose digits" : "; out of range");
  }

  /** Returns where the unsigned decimal number that starts at an index ends. */
  public static int numberEnd(String text, int start) {
    int end = digitsEnd(text, start);
    if (text.startsWith(".", end)) {
      int fractionEnd = digitsEnd(text, end + 1);
      end = fractionEnd > start + 1 ? fractionEnd : start;
    }
    if (end > start && (text.startsWith("e", end) || text.startsWith("E", end))) {
      int digits = signEnd(text, end + 1);
      int exponentEnd = digitsEnd(text, digits);
      return exponentEnd > digits ? exponentEnd : end;
    }
    return end;
  }

  /** Returns where the run of ASCII digits that starts at an index ends. */
  public static int digitsEnd(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  static boolean isInteger(String text) {
    int start = signEnd(text, 0);
    return start < text.length() && digitsEnd(text, start) == text.length();
  }

  private static int signEnd(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  private static boolean isNumber(String text) {
    return isDecimal(text) || isInfinity(text) || text.equalsIgnoreCase("NaN");
  }

  private static boolean isDecimal(String text) {
    int start = signEnd(text, 0);
    return start < text.length() && numberEnd(text, start) == text.length();
  }

  private static boolean isInfinity(String text) {
    String word = text.substring(signEnd(text, 0));
    return word.equalsIgnoreCase("Infinity") || word.equalsIgnoreCase("Inf");
  }

  private static boolean needsInt64(String text) {
    if (text.length() <= EXACT_DIGITS || !isInteger(text)) {
      return false;
    }
    try {
      long value = Long.parseLong(text);
      return value == Long.MAX_VALUE || (long) (double) value != value;
    } catch (NumberFormatException e) {
      return false;
    }
  }

  private static long parseBoolean(String text) {
    if (text.equalsIgnoreCase("true") || text.equals("1")) {
      return 1;
    }
    if (text.equalsIgnoreCase("false") || text.equals("0")) {
      return 0;
    }
    throw misfit(DataType.BOOLEAN, text, "");
  }

  private static long parseInteger(DataType type, String text) {
    if (!isInteger(text)) {
      throw misfit(type, text, "");
    }
    return Long.parseLong(text);
  }

  private static double parseFloating(DataType type, String text) {
    if (!isDecimal(text)) {
      if (!isNumber(text)) {
        throw misfit(type, text, "");
      }
      double infinity = text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      return isInfinity(text) ? infinity : Double.NaN;
    }
    if (type == DataType.DOUBLE && needsInt64(text)) {
      throw misfit(type, text, "; it would lose digits (add .0 to have it rounded)");
    }
    double value = type == DataType.FLOAT ? Float.parseFloat(text) : Double.parseDouble(text);
    if (Double.isInfinite(value)) {
      throw new ArithmeticException();
    }
    return value;
  }

  private static long parseTimestamp(String text, TimePrecision precision, ZoneId zone) {
    try {
      return TimeText.parse(text, precision, zone);
    } catch (InfillException e) {
      throw misfit(DataType.TIMESTAMP, text, ". " + e.getMessage());
    }
  }

  /** Returns the bits of a DATE; refuses a year that four digits cannot hold. */
  public static long bits(LocalDate date) {
    if (date.getYear() < 0 || date.getYear() > 9999) {
      throw misfit(DataType.DATE, date.toString(), "; write 2024-01-31");
    }
    return date.getYear() * 10_000L + date.getMonthValue() * 100L + date.getDayOfMonth();
  }

  /** Returns the day that the bits of a DATE stand for; refuses those that are none. */
  public static LocalDate date(long bits) {
    try {
      return LocalDate.of((int) bits / 10_000, (int) bits / 100 % 100, (int) bits % 100);
    } catch (DateTimeException e) {
      throw misfit(DataType.DATE, Long.toString(bits), "; there is no such day");
    }
  }
}
