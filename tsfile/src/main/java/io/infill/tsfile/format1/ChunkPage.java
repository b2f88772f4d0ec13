package io.infill.tsfile.format1;

import io.infill.tsfile.encoding.TimeColumn;
import io.infill.tsfile.encoding.ValueColumn;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.value.Decimals;
import io.infill.tsfile.value.ValueType;

/**
 * A page of a {@link SeriesChunk}: a header, which is read as one long, the times, and the values.
 */
final class ChunkPage {
  static final int HEADER_BYTES = 8;

  private ChunkPage() {}

  static int count(long header) {
    return ((int) header & 0xFFFF) + 1;
  }

  static int timeEncoding(long header) {
    return (int) (header >>> 16) & 0xFF;
  }

  private static int valueEncoding(long header) {
    return (int) (header >>> 24) & 0xFF;
  }

  private static int exponent(long header) {
    return (int) (header >>> 32) & 0xFF;
  }

  /** Where the values start, from the start of the page. */
  static int valuesAt(long header) {
    return (int) (header >>> 40);
  }

  /** The {@link ValueColumn} of the page that starts at a byte. */
  static long values(int at, long header) {
    return ValueColumn.of(
        at + valuesAt(header), count(header), valueEncoding(header), exponent(header));
  }

  /** The distance from the first time of the page that starts at a byte to its last. */
  static long lastOffset(byte[] bytes, int at) {
    long header = Bits.getLong(bytes, at);
    int count = count(header);
    return TimeColumn.offset(bytes, at + HEADER_BYTES, timeEncoding(header), count, count - 1);
  }

  static void decodeTimes(byte[] bytes, int at, long first, long[] into) {
    long header = Bits.getLong(bytes, at);
    TimeColumn.decode(bytes, at + HEADER_BYTES, timeEncoding(header), count(header), first, into);
  }

  static String describe(byte[] bytes, int at, int end) {
    long header = Bits.getLong(bytes, at);
    return ValueColumn.describePage(
        TimeColumn.describe(bytes, at + HEADER_BYTES, timeEncoding(header)),
        valuesAt(header) - HEADER_BYTES,
        ValueColumn.describe(bytes, values(at, header)),
        end - at - valuesAt(header));
  }

  /** Whether a series of this type can have the header. */
  static boolean suits(long header, ValueType type) {
    int values = valueEncoding(header);
    boolean valuesSuit =
        switch (type) {
          case BOOLEAN, INT32, INT64 -> values == ValueColumn.INTEGERS;
          case FLOAT, DOUBLE ->
              values >= ValueColumn.ORDERED_BITS && values <= ValueColumn.PATCHED_DECIMALS;
          case TEXT -> values == ValueColumn.PLAIN_TEXT || values == ValueColumn.DICTIONARY;
        };
    return valuesSuit
        && timeEncoding(header) <= TimeColumn.OFFSETS
        && exponent(header) <= Decimals.MAX_EXPONENT;
  }
}
