package io.infill.sql.syntax;

import io.infill.engine.InfillException;

/** Turns an index into a statement's text into a failure that names the line and column. */
public final class Source {
  private Source() {}

  /** Returns a failure of kind SYNTAX. */
  public static InfillException syntaxError(Script statement, int index, String why) {
    Place place = place(statement, index);
    return new InfillException(
        InfillException.Kind.SYNTAX, "Syntax error at " + place.getMessage() + ": " + why, place);
  }

  /** Returns a failure of kind UNSUPPORTED. */
  public static InfillException unsupported(Script statement, int index, String what) {
    Place place = place(statement, index);
    return new InfillException(
        InfillException.Kind.UNSUPPORTED,
        what + " is not supported (" + place.getMessage() + ")",
        place);
  }

  /**
   * Adds a place to a mistake in a statement. Any other failure, and one with a place, stays as it
   * is.
   */
  static InfillException blame(Script statement, int index, InfillException failure) {
    boolean isMistake =
        switch (failure.kind()) {
          case INVALID, UNSUPPORTED, TYPE_MISMATCH, NO_SUCH_SERIES, ILLEGAL_PATH -> true;
          default -> false;
        };
    if (!isMistake || Place.of(failure).isPresent()) {
      return failure;
    }
    Place place = place(statement, index);
    String message = failure.getMessage() + " (" + place.getMessage() + ")";
    // A cause may tell a client's status code, so it stays.
    InfillException placed =
        new InfillException(
            failure.kind(), message, failure.getCause() == null ? place : failure.getCause());
    if (failure.getCause() != null) {
      placed.addSuppressed(place);
    }
    return placed;
  }

  static Place place(Script statement, int index) {
    String text = statement.text();
    int line = statement.line();
    int column = statement.column();
    for (int i = 0; i < index; i++) {
      if (text.charAt(i) == '\n') {
        line++;
        column = 1;
      } else if (!Character.isLowSurrogate(text.charAt(i))) {
        column++;
      }
    }
    return new Place(line, column);
  }
}
