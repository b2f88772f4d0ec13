package io.infill.files.sheet;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.cells.BadCell;
import io.infill.files.cells.Keywords;
import io.infill.files.cells.NumberCell;
import io.infill.files.source.AlikeRows;
import io.infill.files.source.CellGrid;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import io.infill.files.source.Stamp;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One reading of a sheet's rows of data. It passes over blank rows, comments and totals. */
public final class Body implements Closeable {
  private static final int MAX_MISSES = 8;
  private static final Pattern REMARK = Pattern.compile("[(\\[#*]? ?\\p{L}{2}");

  private final GridRows rows;
  private final Row row;
  private final SheetLayout layout;
  private final @Nullable Asides asides;
  private final @Nullable Unfolding unfolding;
  private final TimePattern pattern;
  private final Consumer<String> notes;
  private final Set<String> told = new HashSet<>();
  private final int timeColumn;
  private final int[] timeColumns;
  private final boolean isOneCell;
  private final long firstLine;
  private final long lastLine;
  private final int width;
  private final int leastWidth;
  private final int[] untitled;
  private final int serialShift;
  private final boolean mayEndInRemark;
  private boolean isUnfolding;
  private int misses;
  private int pause;
  private long previousLine;
  private long line;

  Body(
      CellGrid grid, SheetLayout layout, long lastLine, TimePattern pattern, Consumer<String> notes)
      throws IOException {
    this.rows = grid.rows();
    this.row = rows.row();
    this.layout = layout;
    this.asides = grid.titles().isPresent() ? null : new Asides(layout);
    this.pattern = pattern;
    this.notes = notes;
    this.timeColumn = layout.timeColumn();
    this.timeColumns = layout.time().all().stream().mapToInt(Integer::intValue).toArray();
    this.isOneCell = layout.time().isOneCell();
    this.firstLine = layout.header().firstDataLine();
    this.lastLine = lastLine;
    this.width = layout.width();
    this.leastWidth = layout.leastWidth() > 0 ? layout.leastWidth() : width;
    this.untitled = IntStream.range(0, width).filter(column -> !layout.isUsed(column)).toArray();
    this.serialShift = grid.serialShift();
    // After a column of text, a further word may be the rest of its cell.
    this.mayEndInRemark = grid.isAligned() && layout.kinds().get(width - 1) != FirstLines.Kind.WORD;
    LineFold fold = layout.fold();
    this.unfolding = fold == null ? null : new Unfolding(fold, width);
  }

  /** Moves to the next row that should hold data; false at the end. */
  public boolean next() throws IOException {
    if (unfolding != null && isUnfolding && unfolding.next()) {
      return true;
    }
    isUnfolding = false;
    while (rows.next() && row.line() <= lastLine) {
      if (row.line() < firstLine || row.isBlankFrom(0)) {
        continue;
      }
      previousLine = line;
      line = row.line();
      String aside = asides == null ? null : asides.name(row, timeColumn);
      if (aside != null) {
        if (told.add(aside)) {
          notes.accept("Skipped the %s on line %s, and any like it.".formatted(aside, line));
        }
      } else if (unfolding == null || !hasShape()) {
        return true;
      } else if (unfolding.start(row)) {
        isUnfolding = true;
        return true;
      }
    }
    return false;
  }

  /** Returns room for rows that are alike, if the time leads the rows and stands as it is read. */
  public Optional<AlikeRows> newAlikeRows() {
    boolean timeLeads = IntStream.of(timeColumns).allMatch(column -> column < timeColumns.length);
    return timeLeads
            && unfolding == null
            && !pattern.isGiven()
            && layout.time().zone() < 0
            && timeColumns.length < width
        ? Optional.of(new AlikeRows(timeColumns.length, layout.titles().size()))
        : Optional.empty();
  }

  /** Returns whether to look for rows like the current one; after a miss, not for a while. */
  public boolean mayHaveAlike() {
    if (--pause >= 0) {
      return false;
    }
    misses = Math.min(misses + 1, MAX_MISSES);
    pause = misses < 4 ? 0 : 1 << misses;
    return true;
  }

  /** Reads rows like the current one, which was good, and returns whether there were any. */
  public boolean readAlike(AlikeRows alike, Stamp stamp, long most) throws IOException {
    boolean hasAny = rows.readAlike(alike, stamp, Math.min(most, lastLine - line));
    if (hasAny) {
      misses = 0;
      pause = 0;
      line += alike.size();
    }
    return hasAny;
  }

  /** Returns the line on which the current row starts. */
  public long line() {
    return line;
  }

  /** Returns whether an empty line comes just before the current row. */
  public boolean followsGap() {
    return previousLine > 0 && line > previousLine + 1;
  }

  /** Returns a cell of the current row, which is blank if the row ends before it. */
  public Row.Cell cell(int column) {
    if (isUnfolding && unfolding != null) {
      return unfolding.cell(column);
    }
    return column < row.size() ? row.cell(column) : Row.BLANK;
  }

  /** Returns the reading that stands at the current line. */
  public GridRows rows() {
    return rows;
  }

  /** Checks that the row has the header's shape, and returns its time as one cell. */
  public Row.Cell time() throws BadCell {
    if (row.size() != width || untitled.length > 0 || row.flaw() != null) {
      checkShape();
    }
    for (int column : timeColumns) {
      if (cell(column).isBlank()) {
        throw new BadCell("the time is missing");
      }
    }
    return pattern.apply(
        isOneCell ? cell(timeColumn) : Row.cellOf(layout.time().join(this::timePart)));
  }

  private String timePart(int column) {
    String text = cell(column).toString();
    return serialShift != 0 && column == timeColumn && TimeColumns.isSerial(text)
        ? Integer.toString(Integer.parseInt(text) + serialShift)
        : text;
  }

  /** Returns how many seconds after its {@link #time} the row lies, on the same clock. */
  public int delay() {
    return isUnfolding && unfolding != null ? unfolding.seconds() : 0;
  }

  /** Returns whether quotes tell text from no text here; they do not if everything has them. */
  public boolean quotesMarkText() {
    return asides == null || !cell(timeColumn).isQuoted();
  }

  /** Returns whether the row has as many cells as the header asks for. */
  public boolean hasShape() {
    return row.size() >= leastWidth && (row.isBlankFrom(width) || endsInRemark());
  }

  private boolean endsInRemark() {
    return mayEndInRemark
        && row.flaw() == null
        && row.size() > width
        && REMARK.matcher(row.cell(width).toString()).lookingAt()
        && !Keywords.isMissing(row.cell(width))
        && new NumberCell().scan(row.cell(width)) == NumberCell.Shape.NONE;
  }

  private void checkShape() throws BadCell {
    String flaw = row.flaw();
    if (flaw != null) {
      throw new BadCell(flaw);
    }
    if (!hasShape()) {
      throw new BadCell(
          "the row has %s %s, but the header has %s"
              .formatted(row.size(), row.size() == 1 ? "cell" : "cells", width));
    }
    if (!row.isBlankFrom(width) && told.add("remark")) {
      notes.accept(
          "Left out the remark %s after the last column on line %s, and any like it."
              .formatted(
                  shown(String.join(" ", row.texts().subList(width, row.size())).strip()), line));
    }
    for (int column : untitled) {
      if (cell(column).isBlank()) {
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
