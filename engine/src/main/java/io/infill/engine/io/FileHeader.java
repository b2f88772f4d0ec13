package io.infill.engine.io;

import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.FormatException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * The first bytes of the manifest, a schema file and a log: a magic, the format version and their
 * checksum. They keep this shape in every version, so that "too new" is never taken for "damaged".
 */
public enum FileHeader {
  MANIFEST("INFILLMF"),
  SCHEMA("INFILLSC"),
  LOG("INFILLWL");

  public static final int BYTES = 16;

  /** The version that is written. Every version from 1 on is read. */
  public static final int VERSION = 3;

  private final String magic;

  FileHeader(String magic) {
    this.magic = magic;
  }

  public void write(ByteWriter out) {
    int start = out.size();
    out.putBytes(magic.getBytes(StandardCharsets.US_ASCII), 0, magic.length());
    out.putInt(VERSION);
    out.putInt(checksum(out.array(), start, BYTES - Integer.BYTES));
  }

  /** Returns whether the header at an offset is intact, and throws if its version is unknown. */
  public boolean isAt(String file, byte[] bytes, int offset) {
    return versionAt(file, bytes, offset) != 0;
  }

  /** Does the same, and returns the version, or 0 for a damaged header. */
  int versionAt(String file, byte[] bytes, int offset) {
    if (bytes.length - offset < BYTES) {
      return 0;
    }
    ByteReader in = new ByteReader(file, bytes, offset, offset + BYTES);
    byte[] found = in.getBytes(magic.length());
    int version = in.getInt();
    if (!Arrays.equals(found, magic.getBytes(StandardCharsets.US_ASCII))
        || in.getInt() != checksum(bytes, offset, BYTES - Integer.BYTES)) {
      return 0;
    }
    if (version < 1 || version > VERSION) {
      throw new FormatException(
          version > VERSION ? FormatException.Reason.TOO_NEW : FormatException.Reason.TOO_OLD,
          file,
          "it has format version " + version + ", and this release reads up to version " + VERSION);
    }
    return version;
  }

  public static int checksum(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }
}
