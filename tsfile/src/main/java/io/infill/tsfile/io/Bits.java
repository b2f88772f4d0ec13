package io.infill.tsfile.io;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Little-endian words and bit fields in byte arrays. */
public final class Bits {
  /** How far past its last field a read may reach, so the slack that an array needs. */
  public static final int PADDING = 16;

  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private Bits() {}

  public static long getLong(byte[] bytes, int at) {
    return (long) LONG.get(bytes, at);
  }

  public static int getInt(byte[] bytes, int at) {
    return (int) INT.get(bytes, at);
  }

  public static void setLong(byte[] bytes, int at, long value) {
    LONG.set(bytes, at, value);
  }

  public static void setInt(byte[] bytes, int at, int value) {
    INT.set(bytes, at, value);
  }

  /** The unsigned field of 0 to 64 bits that starts at a bit position. */
  public static long get(byte[] bytes, int bit, int width) {
    return width <= 56 ? getNarrow(bytes, bit, width) : getWide(bytes, bit, width);
  }

  /** As {@link #get}, for at most 56 bits. */
  public static long getNarrow(byte[] bytes, int bit, int width) {
    return (getLong(bytes, bit >>> 3) >>> (bit & 7)) & ~(-1L << width);
  }

  private static long getWide(byte[] bytes, int bit, int width) {
    long low = getLong(bytes, bit >>> 3) >>> (bit & 7);
    long high = ((long) bytes[(bit >>> 3) + 8] << 1) << (63 - (bit & 7));
    return (low | high) & (-1L >>> -width);
  }

  /** How many bits an unsigned number needs. */
  public static int width(long unsigned) {
    return 64 - Long.numberOfLeadingZeros(unsigned);
  }

  public static int toBytes(int bits) {
    return (bits + 7) >>> 3;
  }

  public static long zigzag(long signed) {
    return (signed << 1) ^ (signed >> 63);
  }

  public static long unzigzag(long unsigned) {
    return (unsigned >>> 1) ^ -(unsigned & 1);
  }

  /** All ones if a is below b, else zero. A search that masks with it has no branch to miss. */
  public static int belowMask(long a, long b) {
    long difference = a - b;
    return (int) ((difference ^ ((a ^ b) & (difference ^ a))) >> 63);
  }

  public static int belowMaskUnsigned(long a, long b) {
    return (int) (((~a & b) | (~(a ^ b) & (a - b))) >> 63);
  }

  public static long maxUnsigned(long a, long b) {
    return Long.compareUnsigned(a, b) >= 0 ? a : b;
  }
}
