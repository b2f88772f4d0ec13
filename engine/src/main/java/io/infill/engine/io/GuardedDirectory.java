package io.infill.engine.io;

import io.infill.engine.InfillException;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a failure of the disk means.
 *
 * <p>A failed sync stops all change to the folder, since a repeated one may report success for
 * bytes that the system dropped. Reads go on. A failed deletion is remembered and repeated. Any
 * other failure is the caller's, and ends with its cause.
 */
public final class GuardedDirectory implements Directory {
  private final Directory inner;
  private final Set<String> undeleted = new HashSet<>();
  private volatile @Nullable IOException failure;

  public GuardedDirectory(Directory inner) {
    this.inner = inner;
  }

  /** Returns the same folder, which takes changes even after a failed sync. */
  public Directory unguarded() {
    return inner;
  }

  public boolean isHealthy() {
    return failure == null;
  }

  public void requireHealthy() {
    IOException cause = failure;
    if (cause != null) {
      throw new InfillException(
          InfillException.Kind.IO,
          "%s takes no more writes until it is reopened, because %s"
              .formatted(name(), cause.getMessage()),
          cause);
    }
  }

  private void sync(String what, DiskFailures.DiskAction sync) throws IOException {
    requireHealthy();
    try {
      sync.run();
    } catch (SyncNotBegun e) {
      throw e;
    } catch (IOException e) {
      // First, since naming it takes memory that there may not be.
      failure = e;
      IOException named = new IOException("a sync of " + what + " failed: " + e.getMessage(), e);
      failure = named;
      throw named;
    }
  }

  @Override
  public String name() {
    return inner.name();
  }

  @Override
  public String nameOf(String file) {
    return inner.nameOf(file);
  }

  @Override
  public List<String> list() throws IOException {
    return inner.list();
  }

  @Override
  public FileInput open(String file) throws IOException {
    return inner.open(file);
  }

  @Override
  public FileOutput create(String file) throws IOException {
    requireHealthy();
    synchronized (undeleted) {
      undeleted.remove(file);
    }
    return new GuardedOutput(file, inner.create(file));
  }

  @Override
  public FileOutput resume(String file) throws IOException {
    requireHealthy();
    return new GuardedOutput(file, inner.resume(file));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    requireHealthy();
    inner.rename(from, to);
  }

  /** Deletes a file now or later: on Windows, once nobody has it open. */
  @Override
  public void delete(String file) {
    // After a failure the next open decides what is garbage.
    if (failure != null) {
      return;
    }
    try {
      inner.delete(file);
    } catch (IOException | RuntimeException | Error e) {
      synchronized (undeleted) {
        undeleted.add(file);
      }
      DiskFailures.warn("Cannot yet delete", nameOf(file), e);
    }
  }

  /** Tries the failed deletions again. */
  public void retryDeletions() {
    synchronized (undeleted) {
      undeleted.removeIf(this::tryDelete);
    }
  }

  private boolean tryDelete(String file) {
    try {
      inner.delete(file);
      return true;
    } catch (IOException | RuntimeException | Error e) {
      return false; // Reported the first time.
    }
  }

  @Override
  public void sync() throws IOException {
    sync("the folder", inner::sync);
  }

  @Override
  public Closeable lock() throws IOException {
    return inner.lock();
  }

  @Override
  public boolean link(String file, Directory target) {
    return inner.link(file, target);
  }

  private final class GuardedOutput implements FileOutput {
    private final String file;
    private final FileOutput output;

    GuardedOutput(String file, FileOutput output) {
      this.file = file;
      this.output = output;
    }

    @Override
    public void append(byte[] bytes, int offset, int length) throws IOException {
      output.append(bytes, offset, length);
    }

    @Override
    public void truncate(long length) throws IOException {
      output.truncate(length);
    }

    @Override
    public void sync() throws IOException {
      GuardedDirectory.this.sync(file, output::sync);
    }

    @Override
    public void close() throws IOException {
      output.close();
    }
  }
}
