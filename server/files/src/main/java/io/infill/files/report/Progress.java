package io.infill.files.report;

import java.util.function.DoubleSupplier;

/** Hears the notes of an import or export, and how far it has come. An exception stops the work. */
@FunctionalInterface
public interface Progress {
  /** Takes a sentence for the user, such as a choice that the file did not force. */
  void note(String message);

  /** Starts a step such as "Reading", which counts a unit such as "rows". Its share may be NaN. */
  default void begin(String step, String unit, DoubleSupplier share) {}

  /** Takes the count so far, many times a second. */
  default void show(long count) {}

  /** Takes the count after each row. */
  default void row(long count) {
    if (count % 256 == 0) {
      show(count);
    }
  }

  /** Takes a note from another thread, while the process is ending. */
  default void lastNote(String message) {
    note(message);
  }

  /** Ends the step. */
  default void pause() {}
}
