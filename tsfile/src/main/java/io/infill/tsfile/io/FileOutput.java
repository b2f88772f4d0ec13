package io.infill.tsfile.io;

import java.io.Closeable;
import java.io.IOException;

/** A file open for appending, without a buffer. One thread may sync while another appends. */
public interface FileOutput extends Closeable {
  /** Hands bytes to the operating system. A failure may leave some of them written. */
  void append(byte[] bytes, int offset, int length) throws IOException;

  /** Cuts the file to a length; the next append goes there. */
  void truncate(long length) throws IOException;

  /** Makes the bytes appended so far survive a power cut. */
  void sync() throws IOException;
}
