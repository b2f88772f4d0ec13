package io.infill.http.influx;

import io.infill.engine.DataType;
import java.util.Arrays;

/** One line, as the parser last filled it in. Its tags come first, and then its fields. */
final class ParsedLine {
  /** The key that no tag or field may have. */
  static final String TIME = "time";

  /** Stands for a key that is not UTF-8. No real one is empty. */
  static final String NOT_UTF8 = "";

  private static final int FIRST_CAPACITY = 16;

  String measurement = "";
  int tags;
  int size;
  String[] keys = new String[FIRST_CAPACITY];
  DataType[] types = new DataType[FIRST_CAPACITY];
  long[] bits = new long[FIRST_CAPACITY];
  byte[][] texts = new byte[FIRST_CAPACITY][];
  boolean hasTime;

  /** In the unit that the request names. */
  long time;

  @SuppressWarnings("ReferenceEquality") // An equal key in another object only costs the store.
  void add(String key, DataType type, long value) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      types = Arrays.copyOf(types, 2 * size);
      bits = Arrays.copyOf(bits, 2 * size);
      texts = Arrays.copyOf(texts, 2 * size);
    }
    // Lines repeat their keys, and storing a reference costs the collector more than comparing it.
    if (keys[size] != key || types[size] != type) {
      keys[size] = key;
      types[size] = type;
    }
    bits[size++] = value;
  }

  void add(String key, byte[] text) {
    add(key, DataType.STRING, 0);
    texts[size - 1] = text;
  }
}
