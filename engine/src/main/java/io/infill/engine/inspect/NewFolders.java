package io.infill.engine.inspect;

import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.LocalDirectory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Folders in which nothing is stored yet. */
public final class NewFolders {
  private NewFolders() {}

  /** Returns whether opening a folder would have to make a new database. */
  public static boolean hasNoDatabase(Path folder) {
    return Files.notExists(folder.resolve(FileNames.MANIFEST));
  }

  /** Unmakes a database that was never written to; fails if it is open. */
  public static void forgetIfUnused(Path folder) throws IOException {
    if (hasNoDatabase(folder)) {
      return;
    }
    Directory directory = new LocalDirectory(folder);
    try (Closeable unused = directory.lock()) {
      if (directory.list().stream().noneMatch(FileNames::isNumbered)) {
        directory.delete(FileNames.MANIFEST);
      }
    }
  }
}
