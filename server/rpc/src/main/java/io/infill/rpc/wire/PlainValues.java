package io.infill.rpc.wire;

import io.infill.engine.DataType;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** Values as the protocol spells them when no encoding applies: big-endian, or length and bytes. */
public final class PlainValues {
  private PlainValues() {}

  /** Reads a value that travels as bits. */
  public static long readBits(ByteBuffer in, DataType type) {
    return switch (Codes.width(type)) {
      case 1 -> in.get() == 0 ? 0 : 1;
      case Integer.BYTES -> in.getInt();
      default -> in.getLong();
    };
  }

  /** Reads a value that travels as bytes. */
  public static byte[] readBytes(ByteBuffer in) {
    ByteBuffer value = take(in, in.getInt());
    byte[] bytes = new byte[value.remaining()];
    value.get(bytes);
    return bytes;
  }

  /** Returns the next bytes as a buffer of their own, and passes over them. */
  public static ByteBuffer take(ByteBuffer in, long length) {
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    ByteBuffer part = in.slice(in.position(), (int) length);
    in.position(in.position() + (int) length);
    return part;
  }

  /** Writes bits in a number of bytes that {@link Codes#width} gave. */
  public static void writeBits(ByteBuffer out, int width, long bits) {
    switch (width) {
      case 1 -> out.put((byte) bits);
      case Integer.BYTES -> out.putInt((int) bits);
      default -> out.putLong(bits);
    }
  }
}
