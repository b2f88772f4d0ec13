package io.infill.engine.io;

import io.infill.tsfile.Input;
import io.infill.tsfile.Output;
import java.io.IOException;
import java.io.RandomAccessFile;

/** An open local file. Not a FileChannel, which one interrupted thread would close for all. */
final class LocalFile implements Input, Output {
  /** The JDK copies each transfer through a native buffer of its whole size. */
  private static final int MAX_TRANSFER = 1 << 20;

  private final String name;
  private final RandomAccessFile file;

  LocalFile(String name, RandomAccessFile file) {
    this.name = name;
    this.file = file;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public synchronized long length() throws IOException {
    return file.length();
  }

  @Override
  public synchronized void read(long position, byte[] into, int offset, int length)
      throws IOException {
    file.seek(position);
    for (int done = 0; done < length; done += MAX_TRANSFER) {
      file.readFully(into, offset + done, Math.min(MAX_TRANSFER, length - done));
    }
  }

  @Override
  public void append(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; done += MAX_TRANSFER) {
      file.write(bytes, offset + done, Math.min(MAX_TRANSFER, length - done));
    }
  }

  @Override
  public void truncate(long length) throws IOException {
    file.setLength(length);
    file.seek(length);
  }

  @Override
  public void sync() throws IOException {
    file.getFD().sync();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
