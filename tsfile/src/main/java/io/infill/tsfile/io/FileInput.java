package io.infill.tsfile.io;

import java.io.Closeable;
import java.io.IOException;

/** A file open for reading. Safe for many threads, and an interrupt does not close it. */
public interface FileInput extends Closeable {
  /** The name by which errors refer to the file. */
  String name();

  long length() throws IOException;

  /** Reads exactly {@code length} bytes, or throws {@link java.io.EOFException}. */
  void read(long position, byte[] into, int offset, int length) throws IOException;
}
