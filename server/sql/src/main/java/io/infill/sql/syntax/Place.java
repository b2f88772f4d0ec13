package io.infill.sql.syntax;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** The place in a script at which a failure points, as that failure's cause. */
public final class Place extends Exception {
  private static final long serialVersionUID = 1;

  private final int line;
  private final int column;

  Place(int line, int column) {
    super("line " + line + ", column " + column, null, false, false);
    this.line = line;
    this.column = column;
  }

  /** Returns the place of a failure: its cause or, if that is another, what it suppressed. */
  public static Optional<Place> of(Throwable failure) {
    return Stream.concat(
            Stream.ofNullable(failure.getCause()), Arrays.stream(failure.getSuppressed()))
        .filter(Place.class::isInstance)
        .map(Place.class::cast)
        .findFirst();
  }

  public int line() {
    return line;
  }

  public int column() {
    return column;
  }
}
