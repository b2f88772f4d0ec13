package io.infill.engine.detached;

import io.infill.engine.InfillException;
import io.infill.engine.io.DiskFailures;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;

/**
 * Files that are written once and read in ranges. A file's path is that of its folder, a slash and
 * its name. Safe for many threads, and no read fails because its thread is interrupted. A file that
 * is missing gives a {@link java.nio.file.NoSuchFileException}.
 */
public interface ObjectStore {
  /** An open file. */
  interface RangeReader extends Closeable {
    /** Reads exactly {@code length} bytes. */
    void read(long position, byte[] into, int offset, int length) throws IOException;
  }

  /** Returns the name and length of all that is in a folder; nothing if it does not exist. */
  Map<String, Long> list(String folder) throws IOException;

  long length(String file) throws IOException;

  /** Opens a file of a known length, which saves the store a request. */
  RangeReader open(String file, long length) throws IOException;

  /** Creates a file, which is durable once it is closed. */
  OutputStream create(String file) throws IOException;

  /** Returns the error that users see when the store fails. */
  static InfillException failure(String verb, String path, IOException cause) {
    return DiskFailures.of(verb, path, cause);
  }
}
