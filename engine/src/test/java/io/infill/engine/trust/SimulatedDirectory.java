package io.infill.engine.trust;

import io.infill.engine.InfillException;
import io.infill.engine.io.Directory;
import io.infill.engine.trust.SimulatedDisk.Call;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;

/** The engine's view of one folder of a simulated disk. */
record SimulatedDirectory(SimulatedDisk disk, String name) implements Directory {
  static final String FULL = "No space left on device";

  @Override
  public List<String> list() throws IOException {
    disk.announce(Call.LIST, "");
    synchronized (disk) {
      return List.copyOf(disk.folder(name).files().keySet());
    }
  }

  @Override
  public FileInput open(String file) throws IOException {
    disk.announce(Call.OPEN, file);
    synchronized (disk) {
      return new Handle(file, require(file));
    }
  }

  private SimulatedFile require(String file) throws NoSuchFileException {
    SimulatedFile found = disk.folder(name).files().get(file);
    if (found == null) {
      throw new NoSuchFileException(nameOf(file));
    }
    return found;
  }

  @Override
  public FileOutput create(String file) throws IOException {
    disk.announce(Call.CREATE, file);
    synchronized (disk) {
      requireUnshared(file);
      if (disk.room() == 0) {
        throw new IOException(FULL);
      }
      SimulatedFile created = new SimulatedFile(new byte[0]);
      disk.folder(name).add(file, created);
      return new Handle(file, created);
    }
  }

  @Override
  public FileOutput resume(String file) throws IOException {
    disk.announce(Call.OPEN, file);
    synchronized (disk) {
      return new Handle(file, require(file));
    }
  }

  private void requireUnshared(String file) throws IOException {
    disk.requireUnshared(nameOf(file), disk.folder(name).files().get(file));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    disk.announce(Call.RENAME, from);
    synchronized (disk) {
      require(from);
      requireUnshared(from);
      requireUnshared(to);
      disk.folder(name).rename(from, to);
    }
  }

  @Override
  public void delete(String file) throws IOException {
    disk.announce(Call.DELETE, file);
    synchronized (disk) {
      requireUnshared(file);
      disk.folder(name).delete(file);
    }
  }

  @Override
  public void sync() throws IOException {
    disk.announce(Call.SYNC_FOLDER, "");
    synchronized (disk) {
      disk.folder(name).sync();
    }
  }

  @Override
  public Closeable lock() throws IOException {
    disk.announce(Call.LOCK, "");
    String lock = "the lock of " + name;
    if (!disk.hold(lock)) {
      throw new InfillException(InfillException.Kind.LOCKED, name + " is locked");
    }
    return () -> disk.release(lock);
  }

  /** Refuses half of the files, so that a backup both links and copies. */
  @Override
  public boolean link(String file, Directory target) {
    if (file.hashCode() % 2 == 0) {
      return false;
    }
    try {
      disk.announce(Call.LINK, file);
      synchronized (disk) {
        disk.folder(target.name()).add(file, require(file));
        return true;
      }
    } catch (IOException e) {
      return false;
    }
  }

  private final class Handle implements FileInput, FileOutput {
    private final String fileName;
    private final SimulatedFile file;

    Handle(String fileName, SimulatedFile file) {
      this.fileName = fileName;
      this.file = file;
      disk.hold(this);
      file.handles++;
    }

    @Override
    public String name() {
      return nameOf(fileName);
    }

    @Override
    public String toString() {
      return name();
    }

    private byte[] bytes() throws IOException {
      synchronized (disk) {
        if (!disk.holds(this)) {
          throw new IOException(name() + " was used after it was closed");
        }
        return file.bytes();
      }
    }

    @Override
    public long length() throws IOException {
      disk.announce(Call.READ, fileName);
      return bytes().length;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
      disk.announce(Call.READ, fileName);
      byte[] bytes = bytes();
      if (position > bytes.length - length) {
        throw new EOFException();
      }
      System.arraycopy(bytes, (int) position, into, offset, length);
    }

    @Override
    public void append(byte[] bytes, int offset, int length) throws IOException {
      append(Call.APPEND, bytes, offset, length / 2);
      append(Call.APPEND_REST, bytes, offset + length / 2, length - length / 2);
    }

    private void append(Call call, byte[] bytes, int offset, int length) throws IOException {
      disk.announce(call, fileName);
      synchronized (disk) {
        bytes();
        int fitting = (int) Math.min(length, disk.room());
        file.append(bytes, offset, fitting);
        if (fitting < length) {
          throw new IOException(FULL);
        }
      }
    }

    @Override
    public void truncate(long length) throws IOException {
      disk.announce(Call.TRUNCATE, fileName);
      synchronized (disk) {
        bytes();
        file.truncate((int) length);
      }
    }

    @Override
    public void sync() throws IOException {
      byte[] atStart = bytes();
      try {
        disk.announce(Call.SYNC, fileName);
      } catch (IOException e) {
        synchronized (disk) {
          file.failSync();
        }
        throw e;
      }
      synchronized (disk) {
        file.sync(atStart);
      }
    }

    /** Like the system call, frees the handle even if it fails. */
    @Override
    public void close() throws IOException {
      synchronized (disk) {
        if (!disk.holds(this)) {
          return;
        }
        disk.release(this);
        file.handles--;
      }
      disk.announce(Call.CLOSE, fileName);
    }
  }
}
