package io.infill.files.sheet;

import io.infill.files.cells.BadCell;
import io.infill.files.source.Row;

/** Counts the cells of some kind, and keeps the first as an example. */
final class Sighting {
  private long count;
  private String example = "";

  void add(Row.Cell cell, long line) {
    if (count++ == 0) {
      example = BadCell.show(cell) + " on line " + line;
    }
  }

  boolean any() {
    return count > 0;
  }

  long count() {
    return count;
  }

  /** Returns the first cell and its line, for a message. */
  @Override
  public String toString() {
    return example;
  }
}
