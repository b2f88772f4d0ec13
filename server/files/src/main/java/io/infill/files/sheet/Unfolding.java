package io.infill.files.sheet;

import io.infill.files.source.Row;
import java.util.Arrays;

/** Steps through the rows that one line holds. */
final class Unfolding {
  private final LineFold fold;
  private final int[] slots;
  private final Row.Cell[] line;
  private final Row.Cell[] shown;
  private int part;

  Unfolding(LineFold fold, int width) {
    this.fold = fold;
    this.slots = fold.slots();
    this.line = new Row.Cell[width];
    this.shown = new Row.Cell[width];
  }

  /** Moves to a line's first row that has a value; false if it has none. */
  boolean start(Row row) {
    Arrays.setAll(line, i -> i < row.size() ? row.cell(i) : Row.BLANK);
    System.arraycopy(line, 0, shown, 0, line.length);
    part = -1;
    return advance();
  }

  boolean next() {
    fold.once().forEach(column -> shown[column] = Row.BLANK);
    return advance();
  }

  private boolean advance() {
    while (++part < fold.parts().size()) {
      LineFold.Part next = fold.parts().get(part);
      if (next.values().stream().anyMatch(column -> !line[column].isBlank())) {
        for (int slot : slots) {
          shown[slot] = Row.BLANK;
        }
        next.moves().forEach((slot, column) -> shown[slot] = line[column]);
        return true;
      }
    }
    return false;
  }

  Row.Cell cell(int column) {
    return shown[column];
  }

  int seconds() {
    return fold.parts().get(part).seconds();
  }
}
