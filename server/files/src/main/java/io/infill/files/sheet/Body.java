package io.infill.files.sheet;

import io.infill.files.cells.BadCell;
import io.infill.files.source.Row;
import io.infill.files.source.Rows;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One reading of a sheet's rows of data. It passes over blank rows, comments and totals. */
public final class Body implements Closeable {
  private static final Set<String> TOTALS =
      Set.of(
          "total",
          "totals",
          "grand total",
          "sum",
          "average",
          "mean",
          "min",
          "max",
          "minimum",
          "maximum",
          "summe",
          "gesamt",
          "合计",
          "合計");

  private final Rows rows;
  private final Row row;
  private final Layout layout;
  private final boolean isJson;
  private final TimePattern pattern;
  private final Consumer<String> notes;
  private final Set<String> told = new HashSet<>();
  private final List<Integer> timeColumns;
  private final int width;
  private final int[] untitled;

  Body(Rows rows, Layout layout, boolean isJson, TimePattern pattern, Consumer<String> notes) {
    this.rows = rows;
    this.row = rows.row();
    this.layout = layout;
    this.isJson = isJson;
    this.pattern = pattern;
    this.notes = notes;
    this.timeColumns = layout.time().all();
    int[] used = IntStream.range(0, layout.titles().size()).filter(this::isUsed).toArray();
    this.width = used[used.length - 1] + 1;
    this.untitled = IntStream.range(0, width).filter(column -> !isUsed(column)).toArray();
  }

  private boolean isUsed(int column) {
    return timeColumns.contains(column) || !layout.titles().get(column).name().isEmpty();
  }

  /** Moves to the next row that should hold data; false at the end. */
  public boolean next() throws IOException {
    while (rows.next()) {
      if (row.line() < layout.firstDataLine() || row.isBlankFrom(0)) {
        continue;
      }
      String other = isJson || startsLikeTime() ? null : otherThanData();
      if (other == null) {
        return true;
      } else if (told.add(other)) {
        notes.accept("Skipped the %s on line %s, and any like it.".formatted(other, row.line()));
      }
    }
    return false;
  }

  private boolean startsLikeTime() {
    if (row.size() <= layout.timeColumn()) {
      return false;
    }
    Row.Cell time = row.cell(layout.timeColumn());
    return !time.isBlank() && Character.isDigit(time.chars()[time.start()]);
  }

  private @Nullable String otherThanData() {
    String first = row.size() == 0 ? "" : row.cell(0).toString();
    String time = layout.timeColumn() < row.size() ? row.cell(layout.timeColumn()).toString() : "";
    // Elsewhere than in the time column, a leading # may be a value.
    if (first.startsWith("#") && (layout.timeColumn() == 0 || row.size() < width)) {
      return first.matches("#+|#[A-Z/0]+[!?]?") && row.size() >= width ? null : "comment";
    } else if (first.startsWith("```") && row.size() == 1) {
      return "code fence";
    } else if (row.size() == 1 && first.matches("\\(\\d+ rows?( affected)?\\)")) {
      return "count of rows";
    } else if (isTotal(time) || (time.isEmpty() && isTotal(first))) {
      return "row of totals";
    }
    return repeatsHeader() ? "repeated header" : null;
  }

  private static boolean isTotal(String cell) {
    return TOTALS.contains(cell.replace(":", "").toLowerCase(Locale.ROOT));
  }

  private boolean repeatsHeader() {
    List<Title> titles = layout.titles();
    return row.size() >= width
        && IntStream.range(0, width)
            .allMatch(i -> Title.of(row.cell(i).toString(), true).equals(titles.get(i)));
  }

  /** Returns the current row, whose cells may be missing until {@link #time} has passed it. */
  public Row row() {
    return row;
  }

  /** Returns the current row as the file spells it. */
  public String raw() throws IOException {
    return rows.raw();
  }

  /** Checks that the row has the header's shape, and returns its time as one cell. */
  public Row.Cell time() throws BadCell {
    checkShape();
    for (int i = 0; i < timeColumns.size(); i++) {
      if (row.cell(timeColumns.get(i)).isBlank()) {
        throw new BadCell("the time is missing");
      }
    }
    TimeColumns time = layout.time();
    return pattern.apply(
        time.isOneCell()
            ? row.cell(time.first())
            : Row.cellOf(time.join(i -> row.cell(i).toString())));
  }

  /** Returns whether quotes tell text from no text here; they do not if everything has them. */
  public boolean quotesMarkText() {
    return isJson || !row.cell(layout.timeColumn()).isQuoted();
  }

  private void checkShape() throws BadCell {
    String flaw = row.flaw();
    if (flaw != null) {
      throw new BadCell(flaw);
    }
    if (row.size() < width || !row.isBlankFrom(width)) {
      throw new BadCell(
          "the row has %s %s, but the header has %s"
              .formatted(row.size(), row.size() == 1 ? "cell" : "cells", width));
    }
    for (int column : untitled) {
      if (row.cell(column).isBlank()) {
        continue;
      }
      // Data frames write their row numbers first, without a title.
      if (column > 0) {
        throw new BadCell("column %s has a value but no title".formatted(column + 1));
      } else if (told.add("")) {
        notes.accept("Left out the first column, which has no title.");
      }
    }
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
