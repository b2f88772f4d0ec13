package io.infill.tsfile;

/** A page: a header, which is read as one long, then the times, and then the values. */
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

  /** The distance from the first time of the page that starts at a byte to its last. */
  static long lastOffset(byte[] bytes, int at) {
    long header = Bits.getLong(bytes, at);
    return timeEncoding(header) == RUNS
        ? TimeRuns.lastOffset(bytes, at + HEADER_BYTES, count(header))
        : TimeOffsets.lastOffset(bytes, at + HEADER_BYTES, count(header));
  }

  static void decodeTimes(byte[] bytes, int at, long first, long[] into) {
    long header = Bits.getLong(bytes, at);
    if (timeEncoding(header) == RUNS) {
      TimeRuns.decode(bytes, at + HEADER_BYTES, count(header), first, into);
    } else {
      TimeOffsets.decode(bytes, at + HEADER_BYTES, count(header), first, into);
    }
  }

  static String describe(byte[] bytes, int at, int end) {
    long header = Bits.getLong(bytes, at);
    String times =
        timeEncoding(header) == RUNS
            ? TimeRuns.describe(bytes, at + HEADER_BYTES)
            : TimeOffsets.describe(bytes, at + HEADER_BYTES);
    String values =
        valueEncoding(header) >= PLAIN_TEXT
            ? TextColumn.describe(bytes, at, header)
            : NumberColumn.describe(bytes, at, header);
    int timeBytes = valuesAt(header) - HEADER_BYTES;
    int valueBytes = end - at - valuesAt(header);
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
