package io.infill.tsfile.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A growing buffer of little-endian fields, which {@link ByteReader} reads back. */
public final class ByteWriter {
  private static final int MAX_SIZE = Integer.MAX_VALUE - 16;

  /** Beyond this size a buffer grows by a quarter, as doubling would waste too much. */
  private static final int DOUBLING_BYTES = 4 << 20;

  private static final int KEPT_BYTES = 256 << 10;

  private byte[] bytes = new byte[64];
  private int size;

  /** Makes an empty buffer. */
  public ByteWriter() {}

  /** Appends the low 8 bits. */
  public void putByte(int value) {
    int at = extend(1);
    bytes[at] = (byte) value;
  }

  /** Appends 4 bytes. */
  public void putInt(int value) {
    setInt(extend(Integer.BYTES), value);
  }

  /** Appends 8 bytes. */
  public void putLong(long value) {
    setLong(extend(Long.BYTES), value);
  }

  /** Appends an unsigned number, 7 bits to a byte. */
  public void putVarint(long value) {
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      putByte((int) rest | 0x80);
      rest >>>= 7;
    }
    putByte((int) rest);
  }

  /** Appends a signed number, in few bytes if it is near zero. */
  public void putSignedVarint(long value) {
    putVarint(Bits.zigzag(value));
  }

  /** Appends bytes, without their length. */
  public void putBytes(byte[] source, int from, int length) {
    int at = extend(length);
    System.arraycopy(source, from, bytes, at, length);
  }

  /** Appends a varint length and UTF-8. */
  public void putString(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    putVarint(encoded.length);
    putBytes(encoded, 0, encoded.length);
  }

  /** Appends 8 bytes for each number, without their count. */
  public void putLongs(long[] source, int from, int count) {
    int length = Math.multiplyExact(count, Long.BYTES);
    int at = extend(length);
    ByteBuffer.wrap(bytes, at, length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asLongBuffer()
        .put(source, from, count);
  }

  /** Overwrites 4 bytes. */
  public void setInt(int at, int value) {
    Bits.setInt(bytes, at, value);
  }

  /** Overwrites 8 bytes. */
  public void setLong(int at, long value) {
    Bits.setLong(bytes, at, value);
  }

  /** How many bytes are written. */
  public int size() {
    return size;
  }

  /** The backing array, valid up to {@link #size()} and until the next append. */
  public byte[] array() {
    return bytes;
  }

  /** Empties the buffer and keeps its memory. */
  public void clear() {
    size = 0;
  }

  /** Empties the buffer, and keeps its memory only if that is little. */
  public void reset() {
    size = 0;
    if (bytes.length > KEPT_BYTES) {
      bytes = new byte[64];
    }
  }

  /** Puts another buffer's content before this one's. */
  public void prepend(ByteWriter head) {
    int length = extend(head.size);
    System.arraycopy(bytes, 0, bytes, head.size, length);
    System.arraycopy(head.bytes, 0, bytes, 0, head.size);
  }

  /** Moves another buffer's content to the end of this one, without a copy if this is empty. */
  public void take(ByteWriter other) {
    if (size == 0) {
      byte[] own = bytes;
      bytes = other.bytes;
      size = other.size;
      other.bytes = own;
    } else {
      putAll(other);
    }
    other.clear();
  }

  public void putLowBytes(long value, int count) {
    putLong(value);
    size -= Long.BYTES - count;
  }

  public void truncate(int newSize) {
    size = newSize;
  }

  public void putAll(ByteWriter other) {
    putBytes(other.bytes, 0, other.size);
  }

  /** Appends bytes of no set value, and returns where they start. */
  public int extend(int length) {
    if (length > bytes.length - size) {
      grow(length);
    }
    int at = size;
    size += length;
    return at;
  }

  private void grow(int length) {
    long needed = (long) size + length;
    if (needed > MAX_SIZE) {
      throw new IllegalArgumentException("a buffer cannot hold " + needed + " bytes");
    }
    long usual = (long) bytes.length + bytes.length / (bytes.length < DOUBLING_BYTES ? 1 : 4);
    // One long text leaves room for the few fields that follow it.
    bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_SIZE, Math.max(needed + needed / 256, usual)));
  }
}
