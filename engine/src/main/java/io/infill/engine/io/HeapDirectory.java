package io.infill.engine.io;

import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A folder in the heap, for one database. Giving up its lock empties it. */
public final class HeapDirectory implements Directory {
  private final Map<String, Content> files = new HashMap<>();

  @Override
  public String name() {
    return "memory";
  }

  @Override
  public synchronized List<String> list() {
    return List.copyOf(files.keySet());
  }

  @Override
  public FileInput open(String file) throws IOException {
    return new Handle(nameOf(file), require(file));
  }

  @Override
  public synchronized FileOutput create(String file) {
    Content content = new Content();
    files.put(file, content);
    return new Handle(nameOf(file), content);
  }

  @Override
  public synchronized void rename(String from, String to) throws IOException {
    Content content = require(from);
    files.remove(from);
    files.put(to, content);
  }

  private synchronized Content require(String file) throws NoSuchFileException {
    Content content = files.get(file);
    if (content == null) {
      throw new NoSuchFileException(nameOf(file));
    }
    return content;
  }

  @Override
  public synchronized void delete(String file) {
    files.remove(file);
  }

  @Override
  public void sync() {}

  @Override
  public Closeable lock() {
    return this::clear;
  }

  private synchronized void clear() {
    files.clear();
  }

  /** Bytes in blocks, so that a large file is never copied to grow. */
  private static final class Content {
    private static final int BLOCK = 64 << 10;

    private final List<byte[]> blocks = new ArrayList<>();
    private long length;

    synchronized long length() {
      return length;
    }

    synchronized void read(long position, byte[] into, int offset, int count) throws IOException {
      if (position < 0 || position > length - count) {
        throw new EOFException();
      }
      for (int done = 0, part; done < count; done += part) {
        int at = (int) ((position + done) % BLOCK);
        part = Math.min(count - done, BLOCK - at);
        System.arraycopy(
            blocks.get((int) ((position + done) / BLOCK)), at, into, offset + done, part);
      }
    }

    synchronized void append(byte[] bytes, int offset, int count) {
      for (int done = 0, part; done < count; done += part) {
        int index = (int) (length / BLOCK);
        int at = (int) (length % BLOCK);
        part = Math.min(count - done, BLOCK - at);
        if (index == blocks.size()) {
          blocks.add(new byte[index == 0 ? part : BLOCK]);
        } else if (blocks.get(index).length < at + part) {
          blocks.set(index, Arrays.copyOf(blocks.get(index), Math.min(BLOCK, 2 * (at + part))));
        }
        System.arraycopy(bytes, offset + done, blocks.get(index), at, part);
        length += part;
      }
    }

    synchronized void truncate(long newLength) {
      length = Math.min(length, newLength);
      blocks.subList((int) ((length + BLOCK - 1) / BLOCK), blocks.size()).clear();
    }
  }

  private record Handle(String name, Content content) implements FileInput, FileOutput {
    @Override
    public long length() {
      return content.length();
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
      content.read(position, into, offset, length);
    }

    @Override
    public void append(byte[] bytes, int offset, int length) {
      content.append(bytes, offset, length);
    }

    @Override
    public void truncate(long length) {
      content.truncate(length);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}
  }
}
