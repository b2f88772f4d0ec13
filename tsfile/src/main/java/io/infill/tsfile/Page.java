package io.infill.tsfile;

/** The eight-byte header of a page, as a long. The times follow it, and then the values. */
final class Page {
  static final int HEADER_BYTES = 8;
  static final int MAX_POINTS = 65_536;

  // Encodings of times.
  static final int RUNS = 0;
  static final int OFFSETS = 1;

  // Encodings of values.
  static final int INTEGERS = 0;
  static final int ORDERED_BITS = 1;
  static final int DECIMALS = 2;
  static final int PATCHED_DECIMALS = 3;
  static final int PLAIN_TEXT = 4;
  static final int DICTIONARY = 5;

  private Page() {}

  static long header(int count, int timeEncoding, int valueEncoding, int exponent, int valuesAt) {
    return (count - 1)
        | ((long) timeEncoding << 16)
        | ((long) valueEncoding << 24)
        | ((long) exponent << 32)
        | ((long) valuesAt << 40);
  }

  static int count(long header) {
    return ((int) header & 0xFFFF) + 1;
  }

  static int timeEncoding(long header) {
    return (int) (header >>> 16) & 0xFF;
  }

  static int valueEncoding(long header) {
    return (int) (header >>> 24) & 0xFF;
  }

  static int exponent(long header) {
    return (int) (header >>> 32) & 0xFF;
  }

  /** Where the values start, from the start of the page. */
  static int valuesAt(long header) {
    return (int) (header >>> 40);
  }

  /** Whether a series of this type can have the header. */
  static boolean suits(long header, ValueType type) {
    int values = valueEncoding(header);
    boolean valuesSuit =
        switch (type) {
          case BOOLEAN, INT32, INT64 -> values == INTEGERS;
          case FLOAT, DOUBLE -> values >= ORDERED_BITS && values <= PATCHED_DECIMALS;
          case TEXT -> values == PLAIN_TEXT || values == DICTIONARY;
        };
    return valuesSuit
        && timeEncoding(header) <= OFFSETS
        && exponent(header) <= Decimals.MAX_EXPONENT;
  }
}
