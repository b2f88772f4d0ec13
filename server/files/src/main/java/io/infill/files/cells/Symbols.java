package io.infill.files.cells;

import io.infill.files.source.Row;

/** The percent and currency signs that a spreadsheet's formats put beside a number. */
public final class Symbols {
  /** Stands for no symbol. */
  public static final char NONE = 0;

  private static final String KNOWN = "%$€£¥";

  private Symbols() {}

  /** Returns the symbol at the end of a cell or at its start, perhaps after a minus. */
  public static char of(Row.Cell cell) {
    if (cell.end() - cell.start() < 2) {
      return NONE;
    }
    char[] chars = cell.chars();
    char first = chars[chars[cell.start()] == '-' ? cell.start() + 1 : cell.start()];
    char last = chars[cell.end() - 1];
    return KNOWN.indexOf(last) >= 0 ? last : KNOWN.indexOf(first) >= 0 ? first : NONE;
  }

  /** Returns a cell that has a symbol without it. */
  public static Row.Cell without(Row.Cell cell, char symbol) {
    StringBuilder text = new StringBuilder(cell.toString());
    return Row.cellOf(text.deleteCharAt(text.indexOf(String.valueOf(symbol))).toString());
  }
}
