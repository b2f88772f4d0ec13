package io.infill.tsfile.encoding;

import io.infill.tsfile.io.Bits;
import java.util.Arrays;
import java.util.Objects;

/**
 * Reads a {@link ValueColumn} of texts in place. Both encodings hold a list: where its bytes start,
 * the packed end of each entry, and the bytes. A dictionary puts a packed code for each point
 * before its list.
 */
final class TextColumn {
  static final int DICTIONARY_HEADER_BYTES = 8;

  private TextColumn() {}

  static byte[] get(byte[] bytes, long column, int index) {
    int at = ValueColumn.start(column);
    int count = ValueColumn.count(column);
    if (ValueColumn.encoding(column) == ValueColumn.PLAIN_TEXT) {
      return entry(bytes, at, count, index);
    }
    int entries = entries(bytes, at, count);
    long code = Packed.get(bytes, at + DICTIONARY_HEADER_BYTES, count, index);
    return entry(bytes, list(bytes, at), entries, (int) Objects.checkIndex(code, entries));
  }

  /** Equal texts may share one array. The scratch needs {@link Packed#capacity} elements. */
  static void decode(byte[] bytes, long column, long[] scratch, byte[][] into) {
    int at = ValueColumn.start(column);
    int count = ValueColumn.count(column);
    if (ValueColumn.encoding(column) == ValueColumn.PLAIN_TEXT) {
      decodeList(bytes, at, count, scratch, into);
      return;
    }
    byte[][] dictionary = new byte[entries(bytes, at, count)][];
    decodeList(bytes, list(bytes, at), dictionary.length, scratch, dictionary);
    Packed.decode(bytes, at + DICTIONARY_HEADER_BYTES, count, scratch);
    for (int i = 0; i < count; i++) {
      into[i] = dictionary[Math.toIntExact(scratch[i])];
    }
  }

  static String describe(byte[] bytes, long column) {
    return ValueColumn.encoding(column) == ValueColumn.PLAIN_TEXT
        ? "text"
        : "dictionary("
            + entries(bytes, ValueColumn.start(column), ValueColumn.count(column))
            + ")";
  }

  private static int entries(byte[] bytes, int at, int count) {
    return Objects.checkIndex(Bits.getInt(bytes, at) - 1, count) + 1;
  }

  private static int list(byte[] bytes, int at) {
    return at + Bits.getInt(bytes, at + Integer.BYTES);
  }

  private static byte[] entry(byte[] bytes, int list, int entries, int index) {
    int ends = list + Integer.BYTES;
    long start = index == 0 ? 0 : Packed.get(bytes, ends, entries, index - 1);
    return copy(bytes, list, start, Packed.get(bytes, ends, entries, index));
  }

  private static void decodeList(byte[] bytes, int list, int entries, long[] ends, byte[][] into) {
    Packed.decode(bytes, list + Integer.BYTES, entries, ends);
    for (int i = 0; i < entries; i++) {
      into[i] = copy(bytes, list, i == 0 ? 0 : ends[i - 1], ends[i]);
    }
  }

  private static byte[] copy(byte[] bytes, int list, long start, long end) {
    long base = (long) list + Bits.getInt(bytes, list);
    Objects.checkFromToIndex(base + start, base + end, bytes.length);
    return Arrays.copyOfRange(bytes, (int) (base + start), (int) (base + end));
  }
}
