package io.infill.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** Packs values as a record or a list of parameters holds them. */
final class Values {
  private Values() {}

  static ByteBuffer packed(Object... values) {
    return put(ByteBuffer.allocate(1024), values);
  }

  static ByteBuffer parameters(Object... values) {
    return put(ByteBuffer.allocate(1024).putInt(values.length), values);
  }

  private static ByteBuffer put(ByteBuffer out, Object... values) {
    for (Object value : values) {
      if (value instanceof Long number) {
        out.put((byte) 2).putLong(number);
      } else if (value instanceof Double number) {
        out.put((byte) 4).putDouble(number);
      } else if (value instanceof String text) {
        out.put((byte) 11).putInt(text.getBytes(UTF_8).length).put(text.getBytes(UTF_8));
      } else {
        out.put((byte) 7);
      }
    }
    return out.flip();
  }
}
