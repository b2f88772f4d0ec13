package io.infill.engine.detached;

import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.DiskFailures.DiskWork;
import io.infill.engine.io.FileNames;
import io.infill.engine.store.Manifest;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A folder of files in memory, and of links to files elsewhere. */
final class LinkedDirectory implements Directory {
  private record LinkedFile(String target, DiskWork<FileInput> opener) {}

  private final String name;
  private final Map<String, byte[]> files = new ConcurrentHashMap<>();
  private final Map<String, LinkedFile> links = new ConcurrentHashMap<>();

  LinkedDirectory(String name) {
    this.name = name;
  }

  /** Returns the file of a manifest. */
  static byte[] encode(Manifest manifest) {
    LinkedDirectory folder = new LinkedDirectory("memory");
    DiskFailures.run("write", "a manifest", () -> manifest.publish(folder));
    return folder.get(FileNames.MANIFEST);
  }

  byte[] get(String file) {
    return Objects.requireNonNull(files.get(file));
  }

  void put(String file, byte[] content) {
    files.put(file, content);
  }

  /** Adds a file whose errors name its target. */
  void addLink(String file, String target, DiskWork<FileInput> opener) {
    links.put(file, new LinkedFile(target, opener));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String nameOf(String file) {
    LinkedFile link = links.get(file);
    return link == null ? Directory.super.nameOf(file) : link.target;
  }

  @Override
  public List<String> list() {
    return Stream.concat(files.keySet().stream(), links.keySet().stream()).toList();
  }

  @Override
  public FileInput open(String file) throws IOException {
    LinkedFile link = links.get(file);
    if (link != null) {
      return link.opener.run();
    }
    byte[] content = files.get(file);
    if (content == null) {
      throw new NoSuchFileException(nameOf(file));
    }
    return input(nameOf(file), content);
  }

  static FileInput input(String name, byte[] content) {
    return new FileInput() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public long length() {
        return content.length;
      }

      @Override
      public void read(long position, byte[] into, int offset, int length) throws EOFException {
        if (position + length > content.length) {
          throw new EOFException(name);
        }
        System.arraycopy(content, (int) position, into, offset, length);
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public FileOutput create(String file) {
    return new StoreDirectory.Streamed(
        new ByteArrayOutputStream() {
          @Override
          public void close() {
            files.put(file, toByteArray());
          }
        });
  }

  @Override
  public void rename(String from, String to) {
    files.put(to, Objects.requireNonNull(files.remove(from)));
  }

  @Override
  public void delete(String file) {
    files.remove(file);
  }

  @Override
  public void sync() {}

  @Override
  public Closeable lock() {
    return () -> {};
  }
}
