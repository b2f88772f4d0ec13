package io.infill.sql;

import io.infill.engine.InfillException;
import io.infill.sql.syntax.Place;
import java.util.Optional;

/** The place of a syntax error. It is the cause of an {@link InfillException} of kind SYNTAX. */
public final class SyntaxError extends Exception {
  private static final long serialVersionUID = 1;

  private final int line;
  private final int column;

  /** Marks a place; both numbers count from 1. */
  public SyntaxError(int line, int column) {
    super("line " + line + ", column " + column, null, false, false);
    this.line = line;
    this.column = column;
  }

  /** Returns the place that a failure points at, if it has one. */
  public static Optional<SyntaxError> of(InfillException failure) {
    return failure.getCause() instanceof SyntaxError own
        ? Optional.of(own)
        : Place.of(failure).map(place -> new SyntaxError(place.line(), place.column()));
  }

  /** Returns the line, from 1. */
  public int line() {
    return line;
  }

  /** Returns the column, from 1, in code points. */
  public int column() {
    return column;
  }
}
