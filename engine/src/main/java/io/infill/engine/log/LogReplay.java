package io.infill.engine.log;

import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.FileHeader;
import io.infill.engine.io.FileNames;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.FileInput;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the logs that the manifest does not cover. What it gives is always a prefix of what was
 * written: after a torn record nothing counts, in that log or a later one.
 */
public final class LogReplay implements Closeable {
  private static final int SCAN_BYTES = 1 << 16;

  private final Directory directory;
  private final NavigableMap<Long, FileInput> logs = new TreeMap<>();

  // How far the replay has come: the last log that counts, and its intact length.
  private long logNumber;
  private long offset;

  /** Opens the logs after a given one, so that a live writer cannot take them away. */
  public LogReplay(Directory directory, long flushed) throws IOException {
    this.directory = directory;
    this.logNumber = flushed;
    try {
      for (String file : directory.list()) {
        long number = FileNames.Numbered.LOG.numberOf(file).orElse(flushed);
        if (number > flushed) {
          logs.put(number, directory.open(file));
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  public int count() {
    return logs.size();
  }

  /** Returns the newest log on disk; there must be one. */
  public long newest() {
    return logs.lastKey();
  }

  /** Returns the number of the last log that the replay took anything from. */
  public long reachedLog() {
    return logNumber;
  }

  /** Returns how many bytes of that log it took. */
  public long reachedOffset() {
    return offset;
  }

  /** Hands over each record; throws if something that was once synced is not intact. */
  public void replay(Consumer<ByteReader> records) throws IOException {
    boolean first = true;
    boolean torn = false;
    for (Map.Entry<Long, FileInput> entry : logs.entrySet()) {
      long number = entry.getKey();
      FileInput log = entry.getValue();
      long length = log.length();
      LogFormat.Start start = startOf(log, number, length);
      boolean follows =
          number == logNumber + 1 && (first || start == null || start.previousLength() == offset);
      // Logs are synced in order, so any sync of this one vouches for all before it.
      if ((torn || !follows)
          && ((start != null && start.previousSynced()) || syncedPast(log, number, 0, length))) {
        long lost = number > logNumber + 1 && !torn ? logNumber + 1 : logNumber;
        throw DiskFailures.corrupt(
            directory.nameOf(FileNames.Numbered.LOG.fileName(lost)),
            "it is missing or cut short, though a later log shows that it was synced");
      }
      torn |= !follows;
      if (!torn) {
        logNumber = number;
        offset = 0;
        torn = start == null || !readRecords(log, length, records);
        if (torn && syncedPast(log, number, offset, length)) {
          throw DiskFailures.corrupt(
              log.name(), "its synced record at byte " + offset + " is damaged");
        }
      }
      first = false;
    }
  }

  private static LogFormat.@Nullable Start startOf(FileInput log, long number, long length)
      throws IOException {
    byte[] bytes = read(log, 0, (int) Math.min(length, LogFormat.START_BYTES));
    LogFormat.Start start = LogFormat.startOf(log.name(), bytes);
    if (start != null && start.logNumber() != number) {
      throw DiskFailures.corrupt(log.name(), "it was written as log " + start.logNumber());
    }
    return start;
  }

  /** Returns whether the log ends with a whole record. */
  private boolean readRecords(FileInput log, long length, Consumer<ByteReader> records)
      throws IOException {
    offset = LogFormat.START_BYTES;
    Window window = new Window(log, length);
    while (window.load(offset, LogFormat.FRAME_BYTES)) {
      LogFormat.Frame frame =
          LogFormat.frameAt(log.name(), window.bytes, window.index(offset), logNumber, offset);
      long body = offset + LogFormat.FRAME_BYTES;
      if (frame == null || !window.load(body, frame.length())) {
        return false;
      }
      int at = window.index(body);
      if (FileHeader.checksum(window.bytes, at, frame.length()) != frame.checksum()) {
        return false;
      }
      records.accept(new ByteReader(log.name(), window.bytes, at, at + frame.length()));
      offset = body + frame.length();
    }
    return offset == length;
  }

  /** Looks for a frame that says that the log was synced beyond an offset. */
  private static boolean syncedPast(FileInput log, long number, long offset, long length)
      throws IOException {
    Window window = new Window(log, length);
    String name = log.name();
    for (long at = offset; window.load(at, LogFormat.FRAME_BYTES); at++) {
      LogFormat.Frame frame = LogFormat.frameAt(name, window.bytes, window.index(at), number, at);
      if (frame != null && frame.synced() > offset) {
        return true;
      }
    }
    return false;
  }

  private static byte[] read(FileInput log, long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    log.read(position, bytes, 0, length);
    return bytes;
  }

  @Override
  public void close() throws IOException {
    DiskFailures.closeAll(logs.values());
  }

  /** A stretch of a log that moves forward, so that small records share one read. */
  private static final class Window {
    private final FileInput log;
    private final long length;
    private long start;
    byte[] bytes = {};

    Window(FileInput log, long length) {
      this.log = log;
      this.length = length;
    }

    /** Brings bytes into view; false if the log ends before they do. */
    boolean load(long position, int count) throws IOException {
      if (count > length - position) {
        return false;
      }
      if (position + count > start + bytes.length) {
        start = position;
        bytes = read(log, position, (int) Math.min(Math.max(count, SCAN_BYTES), length - position));
      }
      return true;
    }

    int index(long position) {
      return (int) (position - start);
    }
  }
}
