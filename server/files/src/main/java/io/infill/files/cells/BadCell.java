package io.infill.files.cells;

import io.infill.files.source.Row;
import io.infill.fill.text.ValueText;

/** Why a row cannot be stored. It has no stack trace, since a file may hold millions of them. */
public final class BadCell extends Exception {
  private static final long serialVersionUID = 1;

  /** Makes the failure; the reason reads well after "line 7: ". */
  public BadCell(String reason) {
    super(reason, null, false, false);
  }

  /** Returns the start of a cell in quotes, for a message. */
  public static String show(Row.Cell cell) {
    return ValueText.shown(cell.toString());
  }
}
