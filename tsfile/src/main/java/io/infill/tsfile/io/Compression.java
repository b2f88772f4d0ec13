package io.infill.tsfile.io;

import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.jspecify.annotations.Nullable;

/** LZ4 for tiles and chunks. It uses the pure Java codec, so that no native library is loaded. */
public final class Compression {
  /** Below this, setting the compressor up costs more than it could save. */
  private static final int MIN_BYTES = 1024;

  private static final int PROBE_BYTES = 1024;

  /** LZ4 cannot shrink anything by more than this factor. */
  private static final int MAX_RATIO = 255;

  /** Finding a codec takes a lock, and the codecs have no state. */
  private static final LZ4Factory CODECS = LZ4Factory.safeInstance();

  private final ByteWriter compressed = new ByteWriter();

  /** Returns the compressed bytes, valid until the next call, or null unless they save a fifth. */
  public @Nullable ByteWriter compress(ByteWriter plain, boolean hasText) {
    int length = plain.size();
    if (length < MIN_BYTES) {
      return null;
    }
    // Packed numbers seldom shrink, and finding that out costs more than packing them.
    boolean probe = !hasText && length >= 2 * PROBE_BYTES;
    if (probe && compress(plain, length / 2, PROBE_BYTES) > PROBE_BYTES - PROBE_BYTES / 16) {
      return null;
    }
    return compress(plain, 0, length) <= length - length / 5 ? compressed : null;
  }

  private int compress(ByteWriter plain, int from, int length) {
    var compressor = CODECS.fastCompressor();
    compressed.clear();
    compressed.extend(compressor.maxCompressedLength(length));
    compressed.truncate(
        compressor.compress(plain.array(), from, length, compressed.array(), 0, compressed.size()));
    return compressed.size();
  }

  /** Lets go of the last result. */
  public void clear() {
    compressed.reset();
  }

  /** Returns a padded array of the plain bytes. */
  public static byte[] decompress(
      String fileName, byte[] stored, int storedLength, int plainLength) {
    if (plainLength > (long) storedLength * MAX_RATIO) {
      throw FormatException.corrupt(fileName, "a block claims an impossible size");
    }
    byte[] plain = new byte[plainLength + Bits.PADDING];
    int found;
    try {
      found = CODECS.safeDecompressor().decompress(stored, 0, storedLength, plain, 0, plainLength);
    } catch (LZ4Exception | IndexOutOfBoundsException e) {
      throw FormatException.corrupt(fileName, "a block does not decompress: " + e.getMessage());
    }
    if (found != plainLength) {
      throw FormatException.corrupt(fileName, "a block decompresses to the wrong size");
    }
    return plain;
  }
}
