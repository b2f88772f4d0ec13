package io.infill.spark.store;

import io.infill.engine.detached.ObjectStore;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/** All of Hadoop's file systems. It does only what an object store can do too. */
public final class HadoopStore implements ObjectStore {
  /** Some clients report other failures as interrupts, so trying again must end. */
  private static final int MAX_INTERRUPTS = 16;

  interface HadoopCall<T> {
    T run() throws IOException;
  }

  private final Configuration hadoop;

  /** Hadoop's own cache of clients may be switched off. */
  private final Map<String, FileSystem> clients = new HashMap<>();

  public HadoopStore(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  synchronized FileSystem client(Path path) throws IOException {
    URI uri = path.toUri();
    String key = uri.getScheme() + "://" + uri.getAuthority();
    FileSystem client = clients.get(key);
    if (client == null) {
      FileSystem found = path.getFileSystem(hadoop);
      // Our files have checksums of their own, and this layer opens a file again for each read.
      client = found instanceof ChecksumFileSystem layer ? layer.getRawFileSystem() : found;
      clients.put(key, client);
    }
    return client;
  }

  /** Returns a path in the spelling that means the same on every machine. */
  public String qualified(String name) throws IOException {
    Path path = new Path(name);
    return client(path).makeQualified(path).toString();
  }

  @Override
  public Map<String, Long> list(String folder) throws IOException {
    Path path = new Path(folder);
    try {
      Map<String, Long> lengths = new TreeMap<>();
      for (FileStatus file : uninterrupted(() -> client(path).listStatus(path))) {
        lengths.put(file.getPath().getName(), file.getLen());
      }
      return lengths;
    } catch (FileNotFoundException e) {
      return Map.of();
    }
  }

  @Override
  public long length(String file) throws IOException {
    Path path = new Path(file);
    return on(path, () -> client(path).getFileStatus(path)).getLen();
  }

  @Override
  public RangeReader open(String file, long length) throws IOException {
    return new HadoopFile(this, new Path(file), length);
  }

  byte[] read(String file) throws IOException {
    byte[] content = new byte[Math.toIntExact(length(file))];
    try (RangeReader in = open(file, content.length)) {
      in.read(0, content, 0, content.length);
    }
    return content;
  }

  <T> T on(Path file, HadoopCall<T> work) throws IOException {
    try {
      return uninterrupted(work);
    } catch (FileNotFoundException e) {
      // On a local disk the same exception stands for a denied permission.
      boolean exists = uninterrupted(() -> client(file).exists(file));
      throw exists ? e : new NoSuchFileException(file.toString());
    }
  }

  /** Hadoop's calls fail on an interrupt and ours must not, so it is put off until the end. */
  private static <T> T uninterrupted(HadoopCall<T> work) throws IOException {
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

  @Override
  public OutputStream create(String file) throws IOException {
    Path path = new Path(file);
    FSDataOutputStream stream = client(path).create(path, true);
    return new FSDataOutputStream(stream, null) {
      private boolean closed;

      @Override
      public void close() throws IOException {
        try (stream) {
          if (!closed && stream.hasCapability(StreamCapabilities.HSYNC)) {
            stream.hsync();
          }
        } finally {
          closed = true;
        }
      }
    };
  }

  void write(String file, byte[] content) throws IOException {
    try (OutputStream out = create(file)) {
      out.write(content);
    }
  }

  /** Deletes a file, or a folder with all in it. */
  void delete(String file) throws IOException {
    Path path = new Path(file);
    uninterrupted(() -> client(path).delete(path, true));
  }
}
