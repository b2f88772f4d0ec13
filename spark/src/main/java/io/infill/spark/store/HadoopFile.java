package io.infill.spark.store;

import io.infill.engine.detached.ObjectStore;
import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.util.functional.FutureIO;
import org.jspecify.annotations.Nullable;

/** A file that asks for exactly the bytes that are read, and holds no connection between reads. */
final class HadoopFile implements ObjectStore.RangeReader {
  private final HadoopStore store;

  private final Path path;
  private final long length;
  private @Nullable FSDataInputStream stream;
  private boolean closed;

  /** Opens the file at once, so that on a local disk it outlives its deletion. */
  HadoopFile(HadoopStore store, Path path, long length) throws IOException {
    this.store = store;

    this.path = path;
    this.length = length;
    store.on(path, this::stream);
  }

  @Override
  public synchronized void read(long position, byte[] into, int offset, int count)
      throws IOException {
    store.on(path, () -> readOnce(position, into, offset, count));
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
              store
                  .client(path)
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
