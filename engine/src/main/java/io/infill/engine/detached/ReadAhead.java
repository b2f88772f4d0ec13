package io.infill.engine.detached;

import io.infill.tsfile.io.FileInput;
import java.io.EOFException;
import java.io.IOException;

/**
 * Makes few requests of many small reads. A file's end, where its indexes lie, is fetched in one
 * piece, and a window grows for as long as the reads move on through the file.
 */
final class ReadAhead implements FileInput {
  private static final int LEAST = 16 << 10;
  private static final int MOST = 1 << 20;
  private static final int TAIL = 32 << 10;

  /** So short a read at the start is of a signature, and says nothing of what comes next. */
  private static final int SIGNATURE = 16;

  private final String name;
  private final ObjectStore.RangeReader file;
  private final long length;
  private final Window tail = new Window();
  private final Window moving = new Window();

  private final class Window {
    byte[] bytes = {};
    long start;
    int size;

    boolean holds(long position, int count) {
      return position >= start && position + count <= start + size;
    }

    void load(long position, int count) throws IOException {
      size = 0;
      bytes = bytes.length < count ? new byte[count] : bytes;
      file.read(position, bytes, 0, count);
      start = position;
      size = count;
    }
  }

  ReadAhead(String name, long length, ObjectStore.RangeReader file) {
    this.name = name;
    this.file = file;
    this.length = length;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public synchronized void read(long position, byte[] into, int offset, int count)
      throws IOException {
    if (position + count > length) {
      throw new EOFException(name() + " ends before byte " + (position + count));
    }
    long tailStart = Math.max(0, length - TAIL);
    Window window = position >= tailStart ? tail : moving;
    if (!window.holds(position, count)) {
      if (position >= tailStart) {
        tail.load(tailStart, (int) (length - tailStart));
      } else if (count > MOST || position + count <= SIGNATURE) {
        file.read(position, into, offset, count);
        return;
      } else {
        move(position, count);
      }
    }
    System.arraycopy(window.bytes, (int) (position - window.start), into, offset, count);
  }

  private void move(long position, int count) throws IOException {
    long ahead = position - moving.start;
    boolean near = moving.size > 0 && Math.abs(ahead) <= 2L * moving.size;
    int size = near ? Math.min(MOST, ahead > 0 ? 4 * moving.size : moving.size) : LEAST;
    // The series of a device share their tiles, so a scan steps back for each.
    long from = near ? Math.max(0, position - size / 8) : position;
    long to = Math.min(length, Math.max(from + size, position + count));
    moving.load(from, (int) (to - from));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
