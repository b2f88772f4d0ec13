package io.infill.engine.log;

import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.FileNames;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The logs of the active and the frozen memtable. A log is made by its first record, so a cleanly
 * closed folder has none. One thread at a time appends and rotates; any may sync or retire.
 */
public final class WriteAheadLog implements Closeable {
  private static final int KEPT_BUFFER_BYTES = 4 << 20;

  private static final class Log {
    final long logNumber;
    final FileOutput output;
    volatile long length;
    volatile long synced;

    /** Until a truncation is synced, a power cut may bring back what it removed. */
    volatile boolean cutSinceSync;

    /** Whether the file still holds refused bytes past its length. */
    volatile boolean uncut;

    Log(long logNumber, FileOutput output) {
      this.logNumber = logNumber;
      this.output = output;
    }

    boolean isSynced() {
      return synced == length && !cutSinceSync;
    }
  }

  private final Directory directory;
  private ByteWriter record = new ByteWriter();
  private int refusedBytes;
  private volatile @Nullable Log previous;
  private volatile @Nullable Log current;

  /** Logs of an earlier open that go when the previous one does. */
  private List<String> inherited = List.of();

  public WriteAheadLog(Directory directory) {
    this.directory = directory;
  }

  /** Returns the length of the current log, or 0 if it has no record. */
  public long length() {
    Log log = current;
    return log == null || log.length <= LogFormat.START_BYTES ? 0 : log.length;
  }

  /** Returns the buffer to put the changes of the next record in. */
  public ByteWriter begin() {
    if (record.array().length > KEPT_BUFFER_BYTES) {
      record = new ByteWriter();
    }
    LogFormat.begin(record);
    return record;
  }

  /** Appends that record, unless it is empty. A failure leaves the log as it was. */
  public void append(long logNumber) throws IOException {
    if (record.size() == LogFormat.FRAME_BYTES) {
      return;
    }
    refusedBytes = record.size();
    Log log = open(logNumber);
    if (log.length == 0) {
      Log before = previous;
      long length = before == null ? 0 : before.length;
      boolean synced = before != null && before.isSynced();
      byte[] start = LogFormat.encode(new LogFormat.Start(logNumber, length, synced));
      append(log, start, start.length);
    }
    LogFormat.seal(record, logNumber, log.length, log.synced);
    append(log, record.array(), record.size());
    refusedBytes = 0;
  }

  /**
   * Fails if the disk would still refuse the record that it refused last. So a batch that changes
   * nothing, as a health check writes, finds out about a full disk.
   */
  public void requireRoom(long logNumber) throws IOException {
    if (refusedBytes > 0) {
      Log log = open(logNumber);
      byte[] zeros = new byte[Math.min(refusedBytes, KEPT_BUFFER_BYTES)];
      try {
        log.output.append(zeros, 0, zeros.length);
      } finally {
        cut(log, log.length);
      }
      refusedBytes = 0;
    }
  }

  private Log open(long logNumber) throws IOException {
    Log log = current;
    if (log == null) {
      log = new Log(logNumber, directory.create(FileNames.Numbered.LOG.fileName(logNumber)));
      current = log;
    }
    mend();
    return log;
  }

  private void append(Log log, byte[] bytes, int length) throws IOException {
    long before = log.length;
    try {
      log.output.append(bytes, 0, length);
    } catch (IOException | RuntimeException | Error e) {
      cut(log, before);
      throw e;
    }
    log.length = before + length;
  }

  /** Takes back the records past a {@link #length}, so that a refused write does not return. */
  public void takeBack(long length) {
    Log log = current;
    if (log != null) {
      cut(log, length);
    }
  }

  private synchronized void cut(Log log, long length) {
    log.cutSinceSync = true;
    log.uncut = true;
    log.length = length;
    log.synced = Math.min(log.synced, length);
    mendQuietly();
  }

  /** Makes sure that no refused bytes are left in the current log, as nothing may follow them. */
  public void mend() throws IOException {
    Log log = current;
    if (log != null && log.uncut) {
      synchronized (this) {
        if (log.uncut) {
          log.output.truncate(log.length);
          log.uncut = false;
        }
      }
    }
  }

  private void mendQuietly() {
    try {
      mend();
    } catch (IOException | RuntimeException | Error ignored) {
      // The next append tries again, and reports it.
    }
  }

  /** Makes every record appended so far survive a power cut. */
  public synchronized void sync() throws IOException {
    // Read in this order, a rotation in between cannot make us miss the older log.
    Log newer = current;
    mendQuietly();
    sync(previous);
    sync(newer);
  }

  private void sync(@Nullable Log log) throws IOException {
    if (log != null && !log.isSynced()) {
      long length = log.length;
      log.output.sync();
      if (log.synced == 0) {
        directory.sync();
      }
      log.synced = length;
      log.cutSinceSync = log.uncut;
    }
  }

  /** Ends the current log. It must be mended, and the one before retired. */
  public void rotate() {
    previous = current;
    current = null;
  }

  /** Deletes the log that was rotated out, once the manifest covers it. */
  public synchronized void retire() throws IOException {
    Log log = previous;
    previous = null;
    if (log != null) {
      try {
        log.output.close();
      } finally {
        directory.delete(FileNames.Numbered.LOG.fileName(log.logNumber));
        for (String file : inherited) {
          directory.delete(file);
        }
        inherited = List.of();
      }
    }
  }

  /** Takes over the logs that a replay has read as the one that was rotated out. */
  public synchronized void inherit(OldLogs old) throws IOException {
    long length = old.makeWhole(directory);
    Log log =
        new Log(old.newest(), directory.resume(FileNames.Numbered.LOG.fileName(old.newest())));
    log.length = length;
    log.synced = length;
    previous = log;
    inherited = old.files();
  }

  @Override
  public synchronized void close() throws IOException {
    List<FileOutput> open =
        Stream.of(previous, current).filter(Objects::nonNull).map(log -> log.output).toList();
    previous = null;
    current = null;
    DiskFailures.closeAll(open);
  }
}
