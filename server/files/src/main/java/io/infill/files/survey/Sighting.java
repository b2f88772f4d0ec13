package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.source.Row;

/** Counts the cells of some kind, and keeps the first as an example. */
final class Sighting {
  private static final int LONGEST = 200;

  private long count;
  private String cell = "";
  private long line;

  void add(Row.Cell cell, long line) {
    if (count++ == 0) {
      this.cell =
          new String(cell.chars(), cell.start(), Math.min(cell.end() - cell.start(), LONGEST));
      this.line = line;
    }
  }

  /** Returns the first cell. */
  String cell() {
    return cell;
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
    return shown(cell) + " on line " + line;
  }
}
