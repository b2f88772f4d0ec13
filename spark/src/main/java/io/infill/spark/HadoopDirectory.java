package io.infill.spark;

import io.infill.engine.io.Failures.DiskWork;
import io.infill.tsfile.Input;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A folder on any of Hadoop's file systems. */
final class HadoopDirectory implements ReadOnlyDirectory {
  /** Some clients report other failures as interrupts, so trying again must end. */
  private static final int MAX_INTERRUPTS = 16;

  private final Path folder;
  private final FileSystem system;

  HadoopDirectory(Path folder, Configuration configuration) throws IOException {
    this.folder = folder;
    FileSystem found = folder.getFileSystem(configuration);
    // Our files have checksums of their own, and this layer opens a file again for each read.
    system = found instanceof ChecksumFileSystem layer ? layer.getRawFileSystem() : found;
  }

  @Override
  public String name() {
    return folder.toString();
  }

  @Override
  public List<String> list() throws IOException {
    try {
      return Arrays.stream(uninterrupted(() -> system.listStatus(folder)))
          .map(file -> file.getPath().getName())
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public Input open(String file) throws IOException {
    Path path = new Path(folder, file);
    HadoopFile input = new HadoopFile(path, on(path, () -> system.getFileStatus(path)).getLen());
    on(path, input::stream);
    return input;
  }

  private <T> T on(Path file, DiskWork<T> work) throws IOException {
    try {
      return uninterrupted(work);
    } catch (FileNotFoundException e) {
      // On a local disk the same exception stands for a denied permission.
      throw uninterrupted(() -> system.exists(file)) ? e : new NoSuchFileException(file.toString());
    }
  }

  /** Hadoop's calls fail on an interrupt and ours must not, so it is put off until the end. */
  private static <T> T uninterrupted(DiskWork<T> work) throws IOException {
    boolean interrupted = false;
    try {
      for (int attempt = 1; ; attempt++) {
        interrupted |= Thread.interrupted();
        try {
          return work.run();
        } catch (InterruptedIOException | ClosedByInterruptException e) {
          if (e instanceof SocketTimeoutException || attempt == MAX_INTERRUPTS) {
            throw e;
          }
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private final class HadoopFile implements Input {
    private final Path path;
    private final long length;
    private @Nullable FSDataInputStream stream;
    private boolean closed;

    HadoopFile(Path path, long length) {
      this.path = path;
      this.length = length;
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
      on(path, () -> readOnce(position, into, offset, count));
    }

    private int readOnce(long position, byte[] into, int offset, int count) throws IOException {
      FSDataInputStream open = stream();
      try {
        open.readFully(position, into, offset, count);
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
        stream = system.open(path);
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
}
