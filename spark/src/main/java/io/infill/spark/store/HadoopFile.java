package io.infill.spark.store;

import io.infill.tsfile.io.FileInput;
import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.util.functional.FutureIO;
import org.jspecify.annotations.Nullable;

/** A file that asks for exactly the bytes that are read, and holds no connection between reads. */
final class HadoopFile implements FileInput {
  private final HadoopDirectory folder;
  private final FileSystem system;
  private final Path path;
  private final long length;
  private @Nullable FSDataInputStream stream;
  private boolean closed;

  /** Opens the file at once, so that on a local disk it outlives its deletion. */
  HadoopFile(HadoopDirectory folder, FileSystem system, Path path, long length) throws IOException {
    this.folder = folder;
    this.system = system;
    this.path = path;
    this.length = length;
    folder.on(path, this::stream);
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public synchronized void read(long position, byte[] into, int offset, int count)
      throws IOException {
    folder.on(path, () -> readOnce(position, into, offset, count));
  }

  private int readOnce(long position, byte[] into, int offset, int count) throws IOException {
    FSDataInputStream open = stream();
    try {
      open.readFully(position, into, offset, count);
      if (open.hasCapability(StreamCapabilities.UNBUFFER)) {
        open.unbuffer();
      }
      return count;
    } catch (IOException e) {
      // An interrupt closes the stream for good, so the next read takes a new one.
      stream = null;
      try (open) {
        throw e;
      }
    }
  }

  private FSDataInputStream stream() throws IOException {
    if (closed) {
      throw new IOException(path + " is closed");
    }
    if (stream == null) {
      stream =
          FutureIO.awaitFuture(
              system
                  .openFile(path)
                  .withFileStatus(new FileStatus(length, false, 1, 0, 0, path))
                  .opt("fs.option.openfile.read.policy", "random")
                  .opt("fs.s3a.experimental.input.fadvise", "random")
                  .opt("fs.s3a.readahead.range", "0")
                  .build());
    }
    return stream;
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    FSDataInputStream open = stream;
    stream = null;
    if (open != null) {
      open.close();
    }
  }
}
