package io.infill.tsfile.encoding;

import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import java.util.Arrays;
import java.util.List;

/**
 * Where a column of values lies and how it is encoded, as one long, so that a lookup allocates
 * nothing. {@link NumberColumn} and {@link TextColumn} read it.
 */
public final class ValueColumn {
  public static final int INTEGERS = 0;
  public static final int ORDERED_BITS = 1;
  static final int DECIMALS = 2;
  public static final int PATCHED_DECIMALS = 3;
  public static final int PLAIN_TEXT = 4;
  public static final int DICTIONARY = 5;

  /** A type's place here is its code in a file. */
  public static final List<ValueType> TYPES =
      List.of(
          ValueType.BOOLEAN,
          ValueType.INT32,
          ValueType.INT64,
          ValueType.FLOAT,
          ValueType.DOUBLE,
          ValueType.TEXT);

  // A kind is a type's code for its plain encoding, or one of these.
  private static final int DICTIONARY_KIND = 6;
  private static final int FIRST_DECIMAL_KIND = 8;

  private ValueColumn() {}

  public static long of(int start, int count, int encoding, int exponent) {
    return (count - 1) | ((long) encoding << 16) | ((long) exponent << 24) | ((long) start << 32);
  }

  public static long ofKind(int start, int count, int kind) {
    if (kind >= FIRST_DECIMAL_KIND) {
      return of(start, count, DECIMALS + ((kind >>> 1) & 1), (kind - FIRST_DECIMAL_KIND) >>> 2);
    }
    int encoding =
        switch (typeOfKind(kind)) {
          case BOOLEAN, INT32, INT64 -> INTEGERS;
          case FLOAT, DOUBLE -> ORDERED_BITS;
          case TEXT -> kind == DICTIONARY_KIND ? DICTIONARY : PLAIN_TEXT;
        };
    return of(start, count, encoding, 0);
  }

  /** The byte that tells a column's type, encoding and decimal places. */
  public static int kind(ValueType type, int encoding, int exponent) {
    if (encoding == DECIMALS || encoding == PATCHED_DECIMALS) {
      int single = type == ValueType.FLOAT ? 1 : 0;
      return FIRST_DECIMAL_KIND + 4 * exponent + 2 * (encoding - DECIMALS) + single;
    }
    return encoding == DICTIONARY ? DICTIONARY_KIND : TYPES.indexOf(type);
  }

  public static ValueType typeOfKind(int kind) {
    if (kind >= FIRST_DECIMAL_KIND) {
      return (kind & 1) == 0 ? ValueType.DOUBLE : ValueType.FLOAT;
    }
    return kind == DICTIONARY_KIND ? ValueType.TEXT : TYPES.get(kind);
  }

  public static int count(long column) {
    return ((int) column & 0xFFFF) + 1;
  }

  static int encoding(long column) {
    return (int) (column >>> 16) & 0xFF;
  }

  static int exponent(long column) {
    return (int) (column >>> 24) & 0xFF;
  }

  public static int start(long column) {
    return (int) (column >>> 32);
  }

  public static void readPrevious(
      byte[] bytes, long column, ValueType type, int index, Neighbours out) {
    out.hasPrevious = true;
    if (type == ValueType.TEXT) {
      out.previousValue = 0;
      out.previousText = TextColumn.get(bytes, column, index);
    } else {
      out.previousValue = NumberColumn.get(bytes, column, type == ValueType.FLOAT, index);
    }
  }

  public static void readNext(
      byte[] bytes, long column, ValueType type, int index, Neighbours out) {
    out.hasNext = true;
    if (type == ValueType.TEXT) {
      out.nextValue = 0;
      out.nextText = TextColumn.get(bytes, column, index);
    } else {
      out.nextValue = NumberColumn.get(bytes, column, type == ValueType.FLOAT, index);
    }
  }

  /** Fills a buffer's values or texts, and spoils its times. */
  public static void decode(byte[] bytes, long column, ValueType type, PointBuffer into) {
    if (type == ValueType.TEXT) {
      // Texts of an earlier page would stay in memory behind a shorter one.
      Arrays.fill(into.texts, null);
      TextColumn.decode(bytes, column, into.times, into.texts);
    } else {
      NumberColumn.decode(bytes, column, type == ValueType.FLOAT, into.values);
    }
    into.count = count(column);
  }

  public static String describe(byte[] bytes, long column) {
    return encoding(column) >= PLAIN_TEXT
        ? TextColumn.describe(bytes, column)
        : NumberColumn.describe(bytes, column);
  }

  /** Words the encodings of a page and their sizes. */
  public static String describePage(String times, int timeBytes, String values, int valueBytes) {
    return "times: "
        + times
        + ", "
        + timeBytes
        + " B; values: "
        + values
        + ", "
        + valueBytes
        + " B";
  }
}
