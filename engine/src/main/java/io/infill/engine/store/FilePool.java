package io.infill.engine.store;

import io.infill.engine.cache.Caches;
import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.tsfile.io.FileInput;
import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;

/**
 * Keeps a bounded number of data files open, and closes the one that was read longest ago. Caffeine
 * evicts only after it has admitted, and so would pass the limit.
 */
public final class FilePool implements Closeable {
  private static final String NAME = "open_files";

  private static final class Handle {
    final FileInput input;
    int readers;

    Handle(FileInput input) {
      this.input = input;
    }
  }

  /** Opens a file by its name. */
  public interface Opener {
    FileInput open(String file) throws IOException;
  }

  private final Directory directory;
  private final Opener opener;
  private final int limit;

  /** With no more reads than handles under way, a full pool always has an idle one to close. */
  private final Semaphore reads;

  private final Map<String, Handle> handles = new LinkedHashMap<>(16, 0.75f, true);
  private final LongAdder bytesRead = new LongAdder();
  private long hits;
  private long misses;
  private long evictions;
  private boolean closed;

  public FilePool(Directory directory, int limit) {
    this(directory, directory::open, limit);
  }

  public FilePool(Directory directory, Opener opener, int limit) {
    this.opener = opener;
    this.directory = directory;
    this.limit = limit;
    this.reads = new Semaphore(limit);
  }

  public long bytesRead() {
    return bytesRead.sum();
  }

  /** Lists the pool among a database's caches. Its handles weigh nothing. */
  public void listIn(Caches caches) {
    caches.list(NAME, this::figures);
  }

  private synchronized Caches.Figures figures() {
    return new Caches.Figures(NAME, hits, misses, evictions, 0, handles.size());
  }

  /** Returns a file that is opened whenever it is read. Closing it frees its handle. */
  public FileInput input(String file) {
    return new PooledInput(file);
  }

  /** Deletes a file that nobody reads any more, unless the folder is no longer ours. */
  synchronized void delete(String file) throws IOException {
    if (!closed) {
      try {
        drop(file);
      } finally {
        directory.delete(file);
      }
    }
  }

  private synchronized Handle acquire(String file) throws IOException {
    if (closed) {
      throw DiskFailures.closed("The database");
    }
    Handle handle = handles.get(file);
    if (handle != null) {
      hits++;
    } else {
      misses++;
      for (Iterator<Handle> eldest = handles.values().iterator(); handles.size() >= limit; ) {
        Handle other = eldest.next();
        if (other.readers == 0) {
          eldest.remove();
          evictions++;
          other.input.close();
        }
      }
      handle = new Handle(opener.open(file));
      handles.put(file, handle);
    }
    handle.readers++;
    return handle;
  }

  private synchronized void release(Handle handle) {
    handle.readers--;
  }

  private synchronized void drop(String file) throws IOException {
    Handle handle = handles.remove(file);
    if (handle != null) {
      handle.input.close();
    }
  }

  /** Waits for the reads under way, then closes every file. */
  @Override
  public void close() throws IOException {
    reads.acquireUninterruptibly(limit);
    try {
      synchronized (this) {
        closed = true;
        List<FileInput> open = handles.values().stream().map(handle -> handle.input).toList();
        handles.clear();
        DiskFailures.closeAll(open);
      }
    } finally {
      reads.release(limit);
    }
  }

  private interface Use {
    long on(FileInput input) throws IOException;
  }

  private final class PooledInput implements FileInput {
    private final String file;
    private final String name;

    PooledInput(String file) {
      this.file = file;
      this.name = directory.nameOf(file);
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public long length() throws IOException {
      return use(FileInput::length);
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
      bytesRead.add(
          use(
              input -> {
                input.read(position, into, offset, length);
                return length;
              }));
    }

    private long use(Use use) throws IOException {
      reads.acquireUninterruptibly();
      try {
        Handle handle = acquire(file);
        try {
          return use.on(handle.input);
        } finally {
          release(handle);
        }
      } finally {
        reads.release();
      }
    }

    @Override
    public void close() throws IOException {
      drop(file);
    }
  }
}
