package io.infill.engine.io;

import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A small file that is read whole and holds its checksummed content twice. The manifest and the
 * schema are kept so, because without them no data file means anything.
 *
 * @param content the body of an intact copy
 * @param version the format version of that copy
 * @param damaged whether the other copy is not intact
 */
public record TwinFile(ByteReader content, int version, boolean damaged) {
  private static final int FRAME = FileHeader.BYTES + 2 * Integer.BYTES;
  private static final int MAX_BYTES = Integer.MAX_VALUE - 8;

  /** Writes and syncs a file; its name is not yet durable. */
  public static void write(
      Directory directory, String file, FileHeader header, Consumer<ByteWriter> body)
      throws IOException {
    ByteWriter copy = new ByteWriter();
    header.write(copy);
    copy.putInt(0);
    body.accept(copy);
    copy.setInt(FileHeader.BYTES, copy.size() + Integer.BYTES);
    copy.putInt(FileHeader.checksum(copy.array(), 0, copy.size()));
    try (FileOutput out = directory.create(file)) {
      out.append(copy.array(), 0, copy.size());
      out.append(copy.array(), 0, copy.size());
      out.sync();
    }
  }

  public static TwinFile read(Directory directory, String file, FileHeader header)
      throws IOException {
    String name = directory.nameOf(file);
    byte[] bytes;
    try (FileInput in = directory.open(file)) {
      long length = in.length();
      if (length > MAX_BYTES) {
        throw DiskFailures.corrupt(name, "it is longer than any that Infill writes");
      }
      bytes = new byte[(int) length];
      in.read(0, bytes, 0, bytes.length);
    }
    ByteReader first = copyAt(name, header, bytes, 0);
    ByteReader second = copyAt(name, header, bytes, bytes.length / 2);
    ByteReader intact = first != null ? first : second;
    if (intact == null) {
      throw DiskFailures.corrupt(name, "neither of the two copies in it is intact");
    }
    int version = header.versionAt(name, bytes, first != null ? 0 : bytes.length / 2);
    return new TwinFile(intact, version, first == null || second == null);
  }

  private static @Nullable ByteReader copyAt(String name, FileHeader header, byte[] bytes, int at) {
    if (!header.isAt(name, bytes, at) || bytes.length - at < FRAME) {
      return null;
    }
    int length = new ByteReader(name, bytes, at + FileHeader.BYTES, bytes.length).getInt();
    if (length < FRAME || length > bytes.length - at) {
      return null;
    }
    int end = at + length - Integer.BYTES;
    int stored = new ByteReader(name, bytes, end, bytes.length).getInt();
    return stored == FileHeader.checksum(bytes, at, end - at)
        ? new ByteReader(name, bytes, at + FileHeader.BYTES + Integer.BYTES, end)
        : null;
  }
}
