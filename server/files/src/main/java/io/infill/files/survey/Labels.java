package io.infill.files.survey;

import io.infill.files.cells.Keywords;
import io.infill.files.cells.Marks;
import io.infill.files.cells.NumberCell;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.Row;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** How the cells of a column that may name the series follow each other. */
final class Labels {
  private static final int MAX_DISTINCT = 20_000;
  private static final Pattern WEEKDAY =
      Pattern.compile("(?i)(?:mo|di|mi|do|fr|sa|so)\\.?|\\p{L}+tag|mittwoch");

  private final int column;
  private final boolean isTypedText;
  private final boolean isCoordinate;
  private final NumberCell number = new NumberCell();
  private final Set<Long> distinct = new HashSet<>();
  // By whether the label changed, how often the time rose and fell.
  private final long[] rises = new long[2];
  private final long[] falls = new long[2];
  private long hash;
  private long rows;
  private long blanks;
  private long changes;
  private long words;
  private long numbers;
  private boolean hasFractions;
  private boolean areWeekdays = true;

  Labels(Sheet sheet, int column) {
    this.isTypedText = sheet.isText(column);
    this.isCoordinate = sheet.title(column).namesCoordinate();
    this.column = column;
  }

  /** Takes a row; {@code step} is the sign of its time minus that of the row before. */
  void add(Body body, int step) {
    Row.Cell cell = body.cell(column);
    long before = hash;
    hash = 0;
    for (int i = cell.start(); i < cell.end(); i++) {
      hash = hash * 1_000_003 + cell.chars()[i];
    }
    boolean isChange = rows > 0 && hash != before;
    if (cell.isBlank()) {
      blanks++;
    } else if ((isChange || rows == 0) && distinct.size() < MAX_DISTINCT && distinct.add(hash)) {
      learn(cell);
    }
    changes += isChange ? 1 : 0;
    rises[isChange ? 1 : 0] += step > 0 ? 1 : 0;
    falls[isChange ? 1 : 0] += step < 0 ? 1 : 0;
    rows++;
  }

  private void learn(Row.Cell cell) {
    if (isTypedText
        || number.scan(Objects.requireNonNullElse(Marks.without(cell, isCoordinate), cell))
            == NumberCell.Shape.NONE) {
      words += Keywords.isMissing(cell) || Keywords.isStatus(cell) ? 0 : 1;
    } else {
      numbers++;
      hasFractions |= !number.fitsLong();
    }
    areWeekdays = areWeekdays && WEEKDAY.matcher(cell.toString()).matches();
  }

  int column() {
    return column;
  }

  long hash() {
    return hash;
  }

  int count() {
    return distinct.size();
  }

  boolean isText() {
    return numbers == 0 || words > numbers;
  }

  /** Returns whether the cells could be names at all. In German, "Tag" is the day. */
  boolean mayBeNames() {
    return 2 * blanks < rows && (isText() || !hasFractions) && !areWeekdays;
  }

  boolean repeats() {
    return distinct.size() < Math.min(MAX_DISTINCT, rows - blanks);
  }

  boolean repeatsMuch() {
    return repeats() && 2L * distinct.size() <= rows;
  }

  /** Returns whether the labels take turns, as sensors do and states do not. */
  boolean alternates() {
    return 2 * changes >= rows && changes >= distinct.size();
  }

  /** Returns whether time runs one way, and starts again where the label changes. */
  boolean restarts() {
    boolean isRising = rises[0] >= falls[0];
    long along = isRising ? rises[0] : falls[0];
    long against = isRising ? falls[1] : rises[1];
    return along > 3 * Math.min(rises[0], falls[0]) && changes > 0 && 4 * against >= 3 * changes;
  }
}
