package io.infill.engine.io;

import io.infill.engine.InfillException;
import io.infill.tsfile.Input;
import io.infill.tsfile.Output;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stops all change to a folder once a sync, a rename or a truncation has failed. After that nobody
 * knows what is on the disk: a repeated sync may report success for bytes that the system dropped,
 * and either of two manifests may be the one that lasts. Reads go on.
 */
public final class GuardedDirectory implements Directory {
  private final Directory inner;
  private volatile @Nullable IOException failure;

  public GuardedDirectory(Directory inner) {
    this.inner = inner;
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

  private void guard(String what, String file, Failures.DiskAction action) throws IOException {
    try {
      action.run();
    } catch (IOException e) {
      IOException named = new IOException(what + " of " + file + " failed: " + e.getMessage(), e);
      if (failure == null) {
        failure = named;
      }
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
  public Input open(String file) throws IOException {
    return inner.open(file);
  }

  @Override
  public Output create(String file) throws IOException {
    requireHealthy();
    return new GuardedOutput(file, inner.create(file));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    requireHealthy();
    guard("a rename", from, () -> inner.rename(from, to));
  }

  @Override
  public void delete(String file) throws IOException {
    // After a failure the next open decides what is garbage.
    if (failure == null) {
      inner.delete(file);
    }
  }

  @Override
  public void sync() throws IOException {
    requireHealthy();
    guard("a sync", "the folder", inner::sync);
  }

  @Override
  public Closeable lock() throws IOException {
    return inner.lock();
  }

  @Override
  public boolean link(String file, Directory target) {
    return inner.link(file, target);
  }

  private final class GuardedOutput implements Output {
    private final String file;
    private final Output output;

    GuardedOutput(String file, Output output) {
      this.file = file;
      this.output = output;
    }

    @Override
    public void append(byte[] bytes, int offset, int length) throws IOException {
      output.append(bytes, offset, length);
    }

    @Override
    public void truncate(long length) throws IOException {
      guard("a truncation", file, () -> output.truncate(length));
    }

    @Override
    public void sync() throws IOException {
      requireHealthy();
      guard("a sync", file, output::sync);
    }

    @Override
    public void close() throws IOException {
      output.close();
    }
  }
}
