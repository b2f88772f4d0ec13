package io.infill.spark.store;

import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures.DiskWork;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/** A folder on any of Hadoop's file systems. It does only what an object store can do too. */
public final class HadoopDirectory implements Directory {
  /** Some clients report other failures as interrupts, so trying again must end. */
  private static final int MAX_INTERRUPTS = 16;

  private final Path folder;
  private final FileSystem system;

  public HadoopDirectory(Path folder, Configuration configuration) throws IOException {
    this(folder, folder.getFileSystem(configuration));
  }

  private HadoopDirectory(Path folder, FileSystem found) {
    // Our files have checksums of their own, and this layer opens a file again for each read.
    system = found instanceof ChecksumFileSystem layer ? layer.getRawFileSystem() : found;
    this.folder = found.makeQualified(folder);
  }

  public HadoopDirectory child(String name) {
    return new HadoopDirectory(new Path(folder, name), system);
  }

  public Path path() {
    return folder;
  }

  @Override
  public String name() {
    return folder.toString();
  }

  @Override
  public List<String> list() throws IOException {
    return List.copyOf(lengths().keySet());
  }

  /** Returns the length of each file, by one listing. */
  Map<String, Long> lengths() throws IOException {
    try {
      Map<String, Long> lengths = new TreeMap<>();
      for (FileStatus file : uninterrupted(() -> system.listStatus(folder))) {
        lengths.put(file.getPath().getName(), file.getLen());
      }
      return lengths;
    } catch (FileNotFoundException e) {
      return Map.of();
    }
  }

  @Override
  public FileInput open(String file) throws IOException {
    Path path = new Path(folder, file);
    return open(file, on(path, () -> system.getFileStatus(path)).getLen());
  }

  /** Opens a file of a known length, which saves an object store a request. */
  FileInput open(String file, long length) throws IOException {
    return new ReadAhead(new HadoopFile(this, system, new Path(folder, file), length));
  }

  <T> T on(Path file, DiskWork<T> work) throws IOException {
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

  /** Creates a file, which an object store shows only once it is closed. */
  @Override
  public FileOutput create(String file) throws IOException {
    return new NewFile(system.create(new Path(folder, file), true));
  }

  /** Writes a whole file durably. */
  public void write(String file, byte[] content) throws IOException {
    try (FileOutput out = create(file)) {
      out.append(content, 0, content.length);
      out.sync();
    }
  }

  /** Deletes a file, or a folder with all in it. */
  @Override
  public void delete(String file) throws IOException {
    Path path = new Path(folder, file);
    uninterrupted(() -> system.delete(path, true));
  }

  @Override
  public void sync() {}

  @Override
  public void rename(String from, String to) {
    throw new UnsupportedOperationException("An object store cannot rename");
  }

  @Override
  public Closeable lock() {
    throw new UnsupportedOperationException("An object store cannot lock");
  }

  private record NewFile(FSDataOutputStream stream) implements FileOutput {
    @Override
    public void append(byte[] bytes, int offset, int length) throws IOException {
      stream.write(bytes, offset, length);
    }

    @Override
    public void truncate(long length) {
      throw new UnsupportedOperationException("An object store cannot truncate");
    }

    @Override
    public void sync() throws IOException {
      if (stream.hasCapability(StreamCapabilities.HSYNC)) {
        stream.hsync();
      }
    }

    @Override
    public void close() throws IOException {
      stream.close();
    }
  }
}
