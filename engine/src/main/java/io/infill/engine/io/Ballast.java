package io.infill.engine.io;

import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/**
 * A file that only takes room, because freeing a full disk needs some: a deletion must be logged,
 * and a manifest written, before any data file can go. Work that frees space may borrow the room.
 * Work that takes space must first put it back.
 */
public final class Ballast {
  /** A folder smaller than this has none: it is not what fills a disk. */
  private static final long LEAST_DATA = 256 << 10;

  private static final int LEAST_BYTES = 32 << 10;
  private static final long MOST_BYTES = 64 << 20;
  private static final int DATA_PER_BYTE = 64;

  private final Directory directory;
  private final LongSupplier dataBytes;
  private volatile long held;
  private volatile long fileBytes;
  private volatile boolean longLog;

  /** Takes over the ballast that a folder has. Its size follows that of the data files. */
  public Ballast(Directory directory, LongSupplier dataBytes) throws IOException {
    this.directory = directory;
    this.dataBytes = dataBytes;
    this.fileBytes = dataBytes.getAsLong();
    if (directory.list().contains(FileNames.BALLAST)) {
      try (FileInput in = directory.open(FileNames.BALLAST)) {
        held = in.length();
      }
    }
  }

  private long wanted() {
    long data = fileBytes;
    return data < LEAST_DATA && !longLog
        ? 0
        : Math.max(LEAST_BYTES, Math.min(MOST_BYTES, Long.highestOneBit(data / DATA_PER_BYTE)));
  }

  /** Fails unless the ballast is whole, or can be made so. */
  public void require(long logBytes) throws IOException {
    if (logBytes >= LEAST_DATA && !longLog) {
      longLog = true;
    }
    if (held < wanted()) {
      fit();
    }
  }

  /** Does some work; if the disk refuses it, does it again in the ballast's room. */
  public void lendTo(DiskFailures.DiskAction work) throws IOException {
    try {
      work.run();
    } catch (IOException e) {
      if (held == 0) {
        throw e;
      }
      synchronized (this) {
        try {
          drop();
          work.run();
        } finally {
          // At once, or another program that is filling the disk would take the room for good.
          follow();
        }
      }
    }
  }

  /** Gives the ballast the size that suits the data files now, as far as there is room. */
  public void follow() {
    try {
      fileBytes = dataBytes.getAsLong();
      fit();
    } catch (IOException | RuntimeException ignored) {
      // The next write meets the same cause, and reports it.
    }
  }

  private synchronized void fit() throws IOException {
    long size = wanted();
    if (held >= size && held <= Math.max(LEAST_BYTES, 2 * size)) {
      return;
    }
    drop();
    if (size > 0) {
      write(size);
    }
  }

  private void drop() throws IOException {
    held = 0;
    directory.delete(FileNames.BALLAST);
  }

  private void write(long size) throws IOException {
    // Noise, since a file system that compresses would give zeros no room.
    SplittableRandom noise = new SplittableRandom();
    byte[] block = new byte[LEAST_BYTES];
    try (FileOutput out = directory.create(FileNames.BALLAST)) {
      // An append that fails may still take room.
      held = 1;
      for (long done = block.length; done <= size; done += block.length) {
        noise.nextBytes(block);
        out.append(block, 0, block.length);
        held = done;
      }
    }
  }
}
