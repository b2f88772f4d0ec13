package io.infill.engine;

import io.infill.engine.check.Checker;
import io.infill.engine.io.LocalDirectory;
import java.nio.file.Path;
import java.util.List;

/** The result of reading every byte of a database folder. Only Infill implements this interface. */
public interface FolderCheck {
  /** Checks a folder without changing it; a writer may have it open. */
  static FolderCheck run(Path folder) {
    return Checker.run(new LocalDirectory(folder), false);
  }

  /**
   * Checks a folder that no writer has open, and makes it whole again. Each damaged file is set
   * aside with {@code .damaged} added to its name, and its intact parts stay in the database. Where
   * lost points had overwritten older ones, the older ones show again.
   */
  static FolderCheck repair(Path folder) {
    return Checker.run(new LocalDirectory(folder), true);
  }

  /** Returns the unit of the times in the problems; ms if even the manifest is unreadable. */
  TimePrecision precision();

  /** Returns how many files were read. */
  int files();

  /** Returns how many points the intact data files hold, overwritten and deleted ones included. */
  long points();

  /** Returns what is wrong; nothing if the folder is sound. */
  List<Problem> problems();

  /**
   * A damaged or missing file.
   *
   * @param file its name in the folder
   * @param cause what is wrong, as a sentence that names the file
   * @param losses where points cannot be read; none if nothing is lost or the cause says what is
   * @param repaired whether the folder no longer has this problem
   */
  record Problem(String file, String cause, List<Loss> losses, boolean repaired) {}

  /**
   * A stretch of a series, ends included, in which points may be lost. A table's series is named by
   * its column, table and tags.
   */
  record Loss(String series, long from, long to) {}
}
