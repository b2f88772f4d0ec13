package io.infill.fill.table;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;

/** The cause of a SERIES_EXISTS or NO_SUCH_SERIES that is about a table and not a series. */
public final class TableProblem extends Exception {
  private static final long serialVersionUID = 1;

  private TableProblem() {
    super("a table", null, false, false);
  }

  /** Returns the refusal to create a table again. */
  public static InfillException exists(Object table) {
    return new InfillException(
        Kind.SERIES_EXISTS, "Table " + table + " already exists", new TableProblem());
  }

  /** Returns the refusal to use a table that is not there. */
  public static InfillException missing(Object table) {
    return new InfillException(
        Kind.NO_SUCH_SERIES, "Table " + table + " does not exist", new TableProblem());
  }
}
