package io.infill.sql.syntax;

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

  public int line() {
    return line;
  }

  public int column() {
    return column;
  }
}
