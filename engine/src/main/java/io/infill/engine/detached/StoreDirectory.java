package io.infill.engine.detached;

import io.infill.engine.io.Directory;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** A folder of an object store. Nothing in it is deleted: that is left to the store's owner. */
record StoreDirectory(ObjectStore store, String name) implements Directory {
  @Override
  public List<String> list() throws IOException {
    return List.copyOf(store.list(name).keySet());
  }

  @Override
  public FileInput open(String file) throws IOException {
    return open(file, store.length(nameOf(file)));
  }

  FileInput open(String file, long length) throws IOException {
    return new ReadAhead(nameOf(file), length, store.open(nameOf(file), length));
  }

  @Override
  public FileOutput create(String file) throws IOException {
    return new Streamed(store.create(nameOf(file)));
  }

  /** A file that counts once it is closed. */
  record Streamed(OutputStream stream) implements FileOutput {
    @Override
    public void append(byte[] bytes, int offset, int length) throws IOException {
      stream.write(bytes, offset, length);
    }

    @Override
    public void truncate(long length) {
      throw new UnsupportedOperationException("Only logs are truncated");
    }

    @Override
    public void sync() {}

    @Override
    public void close() throws IOException {
      stream.close();
    }
  }

  @Override
  public void delete(String file) {}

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
}
