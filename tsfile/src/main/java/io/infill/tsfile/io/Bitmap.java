package io.infill.tsfile.io;

import java.util.Arrays;

/** Reads a set of small numbers in place: bit i, counted from the lowest of the first byte. */
public final class Bitmap {
  private Bitmap() {}

  /** Appends an empty set with room for the numbers below a size, and returns where it starts. */
  public static int append(ByteWriter out, int size) {
    int at = out.extend(Bits.toBytes(size));
    Arrays.fill(out.array(), at, out.size(), (byte) 0);
    return at;
  }

  public static void set(byte[] bytes, int at, int number) {
    bytes[at + (number >>> 3)] |= (byte) (1 << (number & 7));
  }

  public static boolean has(byte[] bytes, int at, int number) {
    return ((bytes[at + (number >>> 3)] >>> (number & 7)) & 1) != 0;
  }

  /** How many members lie below a number. */
  public static int countBelow(byte[] bytes, int at, int number) {
    int count = Long.bitCount(word(bytes, at, number >>> 6) & ~(-1L << number));
    for (int word = 0; word < number >>> 6; word++) {
      count += Long.bitCount(word(bytes, at, word));
    }
    return count;
  }

  /** The greatest member that is at most a number, or -1. */
  public static int floor(byte[] bytes, int at, int number) {
    long mask = -1L >>> ~number;
    for (int word = number >> 6; word >= 0; word--, mask = -1L) {
      long members = word(bytes, at, word) & mask;
      if (members != 0) {
        return word * 64 + 63 - Long.numberOfLeadingZeros(members);
      }
    }
    return -1;
  }

  /** The least member that is at least a number, or the size. */
  public static int ceiling(byte[] bytes, int at, int number, int size) {
    long mask = -1L << number;
    for (int word = number >>> 6; word * 64 < size; word++, mask = -1L) {
      long members = word(bytes, at, word) & mask;
      if (members != 0) {
        return Math.min(size, word * 64 + Long.numberOfTrailingZeros(members));
      }
    }
    return size;
  }

  /** The member that has so many members below it. */
  public static int select(byte[] bytes, int at, int rank) {
    int word = 0;
    int left = rank;
    for (; Long.bitCount(word(bytes, at, word)) <= left; word++) {
      left -= Long.bitCount(word(bytes, at, word));
    }
    long members = word(bytes, at, word);
    for (; left > 0; left--) {
      members &= members - 1;
    }
    return word * 64 + Long.numberOfTrailingZeros(members);
  }

  public static long word(byte[] bytes, int at, int word) {
    return Bits.getLong(bytes, at + word * Long.BYTES);
  }
}
