package io.infill.tsfile;

import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;

/** LZ4 for chunks. It uses the pure Java codec, so that no native library is loaded. */
final class Compression {
  /** Below this, setting the compressor up costs more than it could save. */
  private static final int MIN_BYTES = 1024;

  private static final int PROBE_BYTES = 1024;

  /** LZ4 cannot shrink anything by more than this factor. */
  private static final int MAX_RATIO = 255;

  private Compression() {}

  /** Puts the compressed bytes into a buffer, and returns whether they save a fifth. */
  static boolean compress(ValueType type, ByteWriter plain, ByteWriter into) {
    int length = plain.size();
    if (length < MIN_BYTES) {
      return false;
    }
    // Packed numbers seldom shrink, and finding that out costs more than packing them.
    boolean probe = type != ValueType.TEXT && length >= 2 * PROBE_BYTES;
    if (probe && compress(plain, length / 2, PROBE_BYTES, into) > PROBE_BYTES - PROBE_BYTES / 16) {
      return false;
    }
    return compress(plain, 0, length, into) <= length - length / 5;
  }

  private static int compress(ByteWriter plain, int from, int length, ByteWriter into) {
    var compressor = LZ4Factory.safeInstance().fastCompressor();
    into.clear();
    into.extend(compressor.maxCompressedLength(length));
    into.truncate(compressor.compress(plain.array(), from, length, into.array(), 0, into.size()));
    return into.size();
  }

  /** Returns a padded array of the plain bytes. */
  static byte[] decompress(String fileName, byte[] stored, int storedLength, int plainLength) {
    if (plainLength > (long) storedLength * MAX_RATIO) {
      throw FormatException.corrupt(fileName, "a chunk claims an impossible size");
    }
    byte[] plain = new byte[plainLength + Bits.PADDING];
    int found;
    try {
      found =
          LZ4Factory.safeInstance()
              .safeDecompressor()
              .decompress(stored, 0, storedLength, plain, 0, plainLength);
    } catch (LZ4Exception | IndexOutOfBoundsException e) {
      throw FormatException.corrupt(fileName, "a chunk does not decompress: " + e.getMessage());
    }
    if (found != plainLength) {
      throw FormatException.corrupt(fileName, "a chunk decompresses to the wrong size");
    }
    return plain;
  }
}
