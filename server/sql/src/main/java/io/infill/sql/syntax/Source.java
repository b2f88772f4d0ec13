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
