package io.infill.engine.folder;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.FileNames;
import io.infill.engine.store.Manifest;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What is done to a folder before and after its contents are read. */
public final class Housekeeping {
  private Housekeeping() {}

  /** Returns whether a folder has a database; throws if it has one without a manifest. */
  public static boolean holdsDatabase(Directory directory) throws IOException {
    List<String> files = directory.list();
    if (files.contains(FileNames.MANIFEST)) {
      return true;
    }
    if (files.stream().noneMatch(FileNames::isNumbered)) {
      return false;
    }
    // A listing may miss a name that a live writer is just renaming a file to.
    try {
      directory.open(FileNames.MANIFEST).close();
      return true;
    } catch (NoSuchFileException e) {
      throw new InfillException(
          Kind.CORRUPT,
          directory.nameOf(FileNames.MANIFEST) + " is missing, though the folder holds data",
          e);
    }
  }

  public static void requireDatabase(Directory directory) throws IOException {
    if (!holdsDatabase(directory)) {
      throw new InfillException(Kind.INVALID, "There is no database in " + directory.name());
    }
  }

  public static void createIfEmpty(Directory directory, Settings settings) throws IOException {
    if (!holdsDatabase(directory)) {
      Manifest.empty(settings.precision().orElse(TimePrecision.MILLISECONDS)).publish(directory);
    }
  }

  /** Deletes the files that a crash left and the manifest does not need. */
  public static void deleteGarbage(Directory directory, Manifest manifest) throws IOException {
    Set<String> needed = new HashSet<>(manifest.neededFiles());
    // A killed writer may have renamed this manifest without syncing it. Were it to be lost in a
    // power cut, the one before would need what is deleted here, and would not follow new logs.
    directory.sync();
    for (String file : directory.list()) {
      boolean liveLog = FileNames.Numbered.LOG.numberOf(file).orElse(-1) > manifest.flushed();
      if (isOurs(file) && !liveLog && !needed.contains(file)) {
        directory.delete(file);
      }
    }
  }

  /** Deletes what a failed backup wrote, unless it got as far as a manifest. */
  static void deleteUnfinished(Directory directory) throws IOException {
    List<String> files = directory.list();
    for (String file : files.contains(FileNames.MANIFEST) ? List.<String>of() : files) {
      if (isOurs(file) || file.equals(FileNames.USERS)) {
        directory.delete(file);
      }
    }
  }

  private static boolean isOurs(String file) {
    return FileNames.isNumbered(file) || file.equals(FileNames.SCRATCH);
  }

  /** Tidies up after work that has already succeeded or failed; the next open does the rest. */
  public static void tidy(DiskFailures.DiskAction action) {
    try {
      action.run();
    } catch (IOException | RuntimeException | Error e) {
      DiskFailures.warn("Cannot delete", "a file that is no longer needed", e);
    }
  }
}
