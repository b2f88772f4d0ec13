package io.infill.cli.output;

import io.infill.engine.InfillException;

/** Prints the outcome of each statement in one format. */
public interface Printer {
  /** Marks the start of a statement. */
  default void begin() {}

  /** Answers a statement that has no rows. */
  default void ok() {}

  /** Prints rows. Reading them may fail at any row. */
  void rows(Answer answer);

  /** Draws rows, or just prints them if the format has no charts. */
  default void plot(Answer answer) {
    rows(answer);
  }

  /** Prints a page of help. */
  default void text(String page) {
    throw new InfillException(InfillException.Kind.INVALID, "HELP needs --format table");
  }

  /** Returns whether the format has a place for errors, and has put this one there. */
  default boolean failed(String message) {
    return false;
  }

  /** Follows the last statement. */
  default void finish() {}
}
