package io.infill.engine.io;

import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An open local file. Not a FileChannel, which one interrupted thread would close for all. */
final class LocalFile implements FileInput, FileOutput {
  /** The JDK copies each transfer through a native buffer of its whole size. */
  private static final int MAX_TRANSFER = 1 << 20;

  private final String name;
  private final RandomAccessFile file;

  /** The same file again, if it is open to write; see {@link #syncHandle}. */
  private final @Nullable AsynchronousFileChannel syncing;

  private LocalFile(Path path, RandomAccessFile file, @Nullable AsynchronousFileChannel syncing) {
    this.name = path.toString();
    this.file = file;
    this.syncing = syncing;
  }

  static FileInput toRead(Path path) throws IOException {
    return new LocalFile(path, new RandomAccessFile(path.toFile(), "r"), null);
  }

  static FileOutput toWrite(Path path) throws IOException {
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    try {
      return new LocalFile(path, file, syncHandle(path, StandardOpenOption.WRITE));
    } catch (IOException | RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  /**
   * Opens a file or a folder to sync it. On macOS only a channel's {@code force} empties the
   * drive's cache, and of the channels only this kind outlives an interrupt. It forces on the
   * caller's thread.
   */
  static AsynchronousFileChannel syncHandle(Path path, StandardOpenOption mode) throws IOException {
    return AsynchronousFileChannel.open(path, mode);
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
    Objects.requireNonNull(syncing).force(true);
  }

  @Override
  public void close() throws IOException {
    try (syncing) {
      file.close();
    }
  }
}
