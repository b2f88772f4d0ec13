package io.infill.tsfile.file;

import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FormatException;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.CRC32C;

/** What frames a file: a signature at each end, and between them blocks that end in a checksum. */
public final class Framing {
  public static final int FIRST_VERSION = 1;
  static final int VERSION = 2;

  /** "INFILL" in little-endian order. The version fills the signature's other two bytes. */
  private static final long MAGIC = 0x4C4C_4946_4E49L;

  public static final long SIGNATURE = MAGIC | ((long) VERSION << 48);
  public static final int SIGNATURE_BYTES = 8;
  public static final int CHECKSUM_BYTES = 4;

  /** A block with the root's length, and the signature. */
  public static final int FOOTER_BYTES = Integer.BYTES + CHECKSUM_BYTES + SIGNATURE_BYTES;

  public static final byte[] NO_ROOM = {};

  /** What the two ends of a file say. */
  public record Ends(int version, int rootLength) {}

  private Framing() {}

  /** Covers the block's offset too, so that a block in the wrong place is noticed. */
  public static int checksum(long offset, byte[] bytes, int from, int length) {
    byte[] seed = new byte[Long.BYTES];
    Bits.setLong(seed, 0, offset);
    CRC32C crc = new CRC32C();
    crc.update(seed);
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }

  /** Checks both ends of a file. */
  public static Ends readEnds(FileInput in, long fileLength) throws IOException {
    if (fileLength < SIGNATURE_BYTES + FOOTER_BYTES) {
      throw FormatException.corrupt(in.name(), "it has only " + fileLength + " bytes");
    }
    long signature = Bits.getLong(read(in, 0, SIGNATURE_BYTES, NO_ROOM), 0);
    if (signature << 16 != MAGIC << 16) {
      throw FormatException.corrupt(in.name(), "it does not start as a data file does");
    }
    byte[] footer = read(in, fileLength - FOOTER_BYTES, FOOTER_BYTES, NO_ROOM);
    if (Bits.getLong(footer, FOOTER_BYTES - SIGNATURE_BYTES) != signature) {
      throw FormatException.corrupt(in.name(), "its footer is missing or damaged");
    }
    int version = (int) (signature >>> 48);
    if (version < FIRST_VERSION || version > VERSION) {
      throw new FormatException(
          version > VERSION ? FormatException.Reason.TOO_NEW : FormatException.Reason.TOO_OLD,
          in.name(),
          "found version " + version + ", and this release reads up to version " + VERSION);
    }
    check(in, fileLength - FOOTER_BYTES, footer, Integer.BYTES);
    return new Ends(version, Bits.getInt(footer, 0));
  }

  /** Reads and checks a block whose length includes its checksum. The array is padded. */
  public static byte[] readBlock(FileInput in, long fileLength, long offset, int length)
      throws IOException {
    return readBlock(in, fileLength, offset, length, NO_ROOM);
  }

  /** Does the same in a given array, if the block fits. */
  public static byte[] readBlock(
      FileInput in, long fileLength, long offset, int length, byte[] room) throws IOException {
    if (length <= CHECKSUM_BYTES
        || length > Integer.MAX_VALUE - 2 * Bits.PADDING
        || offset < SIGNATURE_BYTES
        || offset > fileLength - FOOTER_BYTES - length) {
      throw FormatException.corrupt(in.name(), "a block lies outside the file");
    }
    byte[] bytes = read(in, offset, length, room);
    check(in, offset, bytes, length - CHECKSUM_BYTES);
    return bytes;
  }

  /** As {@link #readBlock}, for a block of fields. */
  public static ByteReader readFields(FileInput in, long fileLength, long offset, int length)
      throws IOException {
    byte[] bytes = readBlock(in, fileLength, offset, length);
    return new ByteReader(in.name(), bytes, 0, length - CHECKSUM_BYTES);
  }

  private static void check(FileInput in, long offset, byte[] bytes, int length) {
    if (Bits.getInt(bytes, length) != checksum(offset, bytes, 0, length)) {
      throw FormatException.corrupt(in.name(), "wrong checksum in the block at byte " + offset);
    }
  }

  private static byte[] read(FileInput in, long offset, int length, byte[] room)
      throws IOException {
    byte[] bytes = length + Bits.PADDING <= room.length ? room : new byte[length + Bits.PADDING];
    try {
      in.read(offset, bytes, 0, length);
    } catch (EOFException e) {
      throw FormatException.corrupt(in.name(), "it ends before byte " + (offset + length));
    }
    return bytes;
  }
}
