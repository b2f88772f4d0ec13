package io.infill.engine.log;

import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The logs that a folder was opened with. They are normally flushed and deleted at once. On a full
 * disk they must stay, and then be made fit for a new log to follow them.
 *
 * @param flushed the log before the first of them
 * @param reached the last that the replay took anything from
 * @param offset how many bytes of that one it took
 */
public record OldLogs(long flushed, long newest, long reached, long offset) {
  /** A crash loses few logs between others; the names in a wider gap are not ours to fill. */
  private static final int MOST_LOST = 16;

  public boolean isEmpty() {
    return newest == flushed;
  }

  /** Returns the names of all but the newest. */
  List<String> files() {
    return LongStream.range(flushed + 1, newest).mapToObj(OldLogs::name).toList();
  }

  /** Cuts off what the replay left out, syncs the rest, and returns the length of the newest. */
  long makeWhole(Directory directory) throws IOException {
    long lastKept = offset > 0 ? reached : Math.max(flushed, reached - 1);
    if (newest - lastKept > MOST_LOST) {
      throw new IOException("the logs after " + name(lastKept) + " are missing");
    }
    // First, or mending the torn log could make the records after it count again.
    for (long logNumber = newest; logNumber > lastKept; logNumber--) {
      directory.delete(name(logNumber));
    }
    directory.sync();
    long length = 0;
    for (long logNumber = flushed + 1; logNumber <= newest; logNumber++) {
      length =
          logNumber <= lastKept
              ? cut(directory, logNumber)
              : replaceByEmpty(directory, logNumber, length);
    }
    return length;
  }

  private long cut(Directory directory, long logNumber) throws IOException {
    long length = offset;
    if (logNumber < reached) {
      try (FileInput in = directory.open(name(logNumber))) {
        length = in.length();
      }
    }
    try (FileOutput out = directory.resume(name(logNumber))) {
      out.truncate(length);
      out.sync();
    }
    return length;
  }

  private static long replaceByEmpty(Directory directory, long logNumber, long previousLength)
      throws IOException {
    byte[] start =
        LogFormat.encode(new LogFormat.Start(logNumber, previousLength, previousLength > 0));
    try (FileOutput out = directory.create(name(logNumber))) {
      out.append(start, 0, start.length);
      out.sync();
    }
    directory.sync();
    return start.length;
  }

  private static String name(long logNumber) {
    return FileNames.Numbered.LOG.fileName(logNumber);
  }
}
