package io.infill.tsfile.encoding;

import io.infill.tsfile.io.ByteWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes texts for {@link TextColumn}, with a dictionary if a quarter of them are repeats. */
public final class TextEncoder {
  private final IntegerEncoder integerEncoder;
  private final long[] integers;

  public TextEncoder(int maxCount, IntegerEncoder integerEncoder) {
    this.integerEncoder = integerEncoder;
    integers = new long[maxCount];
  }

  /** Returns the encoding that it chose. */
  public int write(byte[][] texts, int from, int count, ByteWriter out) {
    Map<ByteBuffer, Integer> codes = new HashMap<>();
    List<byte[]> entries = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Integer known = codes.putIfAbsent(ByteBuffer.wrap(texts[from + i]), entries.size());
      integers[i] = known == null ? entries.size() : known;
      if (known == null) {
        entries.add(texts[from + i]);
      }
    }
    if (entries.size() * 4 > count * 3) {
      writeList(Arrays.asList(texts).subList(from, from + count), out);
      return ValueColumn.PLAIN_TEXT;
    }
    int at = out.extend(TextColumn.DICTIONARY_HEADER_BYTES);
    integerEncoder.write(integers, 0, count, out);
    out.setInt(at, entries.size());
    out.setInt(at + Integer.BYTES, out.size() - at);
    writeList(entries, out);
    return ValueColumn.DICTIONARY;
  }

  private void writeList(List<byte[]> entries, ByteWriter out) {
    long end = 0;
    for (int i = 0; i < entries.size(); i++) {
      end += entries.get(i).length;
      integers[i] = end;
    }
    int at = out.extend(Integer.BYTES);
    integerEncoder.write(integers, 0, entries.size(), out);
    out.setInt(at, out.size() - at);
    for (byte[] entry : entries) {
      out.putBytes(entry, 0, entry.length);
    }
  }
}
