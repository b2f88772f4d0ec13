package io.infill.engine.io;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Windows denies a rename while a reader or a virus scanner has either file open. */
public final class Renames {
  /** The pauses double up to this, and so add up to about half a second. */
  private static final long LONGEST_PAUSE_MILLIS = 256;

  private Renames() {}

  /** Renames a file, and waits out a short denial. */
  public static void patiently(Directory directory, String from, String to) throws IOException {
    for (long pause = 1; ; pause *= 2) {
      try {
        directory.rename(from, to);
        return;
      } catch (FileSystemException e) {
        if (e instanceof NoSuchFileException || pause > LONGEST_PAUSE_MILLIS) {
          throw e;
        }
      }
      boolean interrupted = Thread.interrupted();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
