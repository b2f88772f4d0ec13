package io.infill.tsfile.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/** Reads what {@link ByteWriter} wrote. A field that is out of bounds is a corrupt file. */
public final class ByteReader {
  private final String fileName;
  private final byte[] bytes;
  private final int end;
  private int position;

  /** Reads the bytes in [from, to), which came from the named file. */
  public ByteReader(String fileName, byte[] bytes, int from, int to) {
    Objects.checkFromToIndex(from, to, bytes.length);
    this.fileName = fileName;
    this.bytes = bytes;
    this.position = from;
    this.end = to;
  }

  /** One byte, as 0 to 255. */
  public int getByte() {
    return bytes[skip(1)] & 0xFF;
  }

  /** Four bytes. */
  public int getInt() {
    return Bits.getInt(bytes, skip(Integer.BYTES));
  }

  /** Eight bytes. */
  public long getLong() {
    return Bits.getLong(bytes, skip(Long.BYTES));
  }

  /** An unsigned varint. */
  public long getVarint() {
    long value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      int next = getByte();
      if (shift == 63 && next > 1) {
        break;
      }
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw corrupt("a number has more than 64 bits");
  }

  /** A signed varint. */
  public long getSignedVarint() {
    return Bits.unzigzag(getVarint());
  }

  /** A varint that is at most {@link #remaining()}, and so is safe to allocate by. */
  public int getSize() {
    int size = getIndex();
    if (size > remaining()) {
      throw corrupt("a size of " + size + " exceeds the " + remaining() + " bytes left");
    }
    return size;
  }

  /** A varint that fits a non-negative int. */
  public int getIndex() {
    return getIndexAfter(0);
  }

  /** A copy of the next bytes. */
  public byte[] getBytes(int length) {
    int at = skip(length);
    return Arrays.copyOfRange(bytes, at, at + length);
  }

  /** A varint length and UTF-8. */
  public String getString() {
    int length = getSize();
    return new String(bytes, skip(length), length, UTF_8);
  }

  /** Numbers of 8 bytes each. */
  public long[] getLongs(int count) {
    int at = skip((long) count * Long.BYTES);
    long[] values = new long[count];
    ByteBuffer.wrap(bytes, at, count * Long.BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asLongBuffer()
        .get(values);
    return values;
  }

  /** How many bytes are left. */
  public int remaining() {
    return end - position;
  }

  /** An error to throw, which names the file. */
  public FormatException corrupt(String detail) {
    return FormatException.corrupt(fileName, detail);
  }

  /** A non-negative base plus a varint, which must fit an int. */
  public int getIndexAfter(long base) {
    long value = getVarint();
    if (value < 0 || value > Integer.MAX_VALUE - base) {
      throw corrupt("the number " + Long.toUnsignedString(value) + " is out of range");
    }
    return (int) (base + value);
  }

  /** A time plus a varint, which must not wrap. */
  public long getTimeAfter(long base) {
    long time = base + getVarint();
    if (time < base) {
      throw corrupt("a time is out of range");
    }
    return time;
  }

  public void expectEnd() {
    if (remaining() != 0) {
      throw corrupt(remaining() + " bytes follow the last field");
    }
  }

  /** Takes the next bytes as a reader of their own. */
  public ByteReader slice(int length) {
    int at = skip(length);
    return new ByteReader(fileName, bytes, at, at + length);
  }

  /** Passes over bytes, and returns where they start. */
  public int skip(long length) {
    if (length < 0 || length > remaining()) {
      throw corrupt("a field of " + length + " bytes exceeds the " + remaining() + " left");
    }
    int at = position;
    position += (int) length;
    return at;
  }
}
