package io.infill.files.sheet;

import io.infill.files.cells.Keywords;
import io.infill.files.cells.Marks;
import io.infill.files.cells.NumberCell;
import io.infill.files.cells.TimeCell;
import io.infill.files.cells.TimeUnit;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The first rows of a file that are not blank, with what each cell looks like. */
record FirstLines(List<Line> lines) {
  private static final int MAX_LINES = 300;
  private static final int MAX_CHARS = 1 << 20;
  private static final int MIN_LINES = 4;

  enum Kind {
    BLANK,
    WORD,
    TRUTH,
    NUMBER,
    /** A number that some unit puts in the present day. */
    EPOCH,
    CLOCK,
    DATE,
    DATE_TIME;

    boolean isDate() {
      return this == DATE || this == DATE_TIME;
    }

    boolean isNumber() {
      return this == NUMBER || this == EPOCH;
    }

    boolean mayBeTime() {
      return isDate() || isNumber();
    }

    boolean isValue() {
      return this != BLANK && this != WORD;
    }
  }

  record Line(long number, List<String> cells, List<Kind> kinds, boolean hasValue) {
    Kind kind(int column) {
      return column < kinds.size() ? kinds.get(column) : Kind.BLANK;
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    String bareCell(int column) {
      return cell(column).strip();
    }

    int filled() {
      return (int) kinds.stream().filter(kind -> kind != Kind.BLANK).count();
    }

    boolean hasDateOrClock() {
      return kinds.stream().anyMatch(kind -> kind.isDate() || kind == Kind.CLOCK);
    }
  }

  /** Reads the lines from the one with a given number on. */
  static FirstLines of(GridRows rows, long firstLine, long lastLine, TimePattern pattern)
      throws IOException {
    List<Line> lines = new ArrayList<>();
    NumberCell number = new NumberCell();
    TimeCell time = new TimeCell();
    Row row = rows.row();
    long chars = 0;
    while (lines.size() < (chars < MAX_CHARS ? MAX_LINES : MIN_LINES)
        && rows.next()
        && row.line() <= lastLine) {
      if (row.line() < firstLine || row.flaw() != null || row.isBlankFrom(0)) {
        continue;
      }
      List<String> cells = new ArrayList<>();
      List<Kind> kinds = new ArrayList<>();
      for (int i = 0; i < row.size(); i++) {
        cells.add(row.cell(i).text());
        kinds.add(kind(pattern.apply(row.cell(i)), number, time));
        chars += cells.get(i).length() + 1;
      }
      if (kinds.stream().noneMatch(Kind::isDate) && !kinds.contains(Kind.EPOCH)) {
        // Times of day, or the numbers of a day's hours, may be titles.
        IntervalTitles.columns(cells).forEach(column -> kinds.set(column, Kind.WORD));
      }
      lines.add(new Line(row.line(), cells, kinds, kinds.stream().anyMatch(Kind::isValue)));
    }
    return new FirstLines(lines);
  }

  static Kind kind(Row.Cell cell, NumberCell number, TimeCell time) {
    if (cell.isBlank()) {
      return Kind.BLANK;
    } else if (number.scan(cell) != NumberCell.Shape.NONE) {
      return isEpoch(number) ? Kind.EPOCH : Kind.NUMBER;
    } else if (time.scan(cell)) {
      boolean isClock = !time.hasDate() || TimeColumns.isOnDayZero(cell.toString());
      return isClock ? Kind.CLOCK : time.clock().isSet() ? Kind.DATE_TIME : Kind.DATE;
    }
    return Keywords.isBoolean(cell)
        ? Kind.TRUTH
        : Marks.without(cell, false) != null ? Kind.NUMBER : Kind.WORD;
  }

  // Serial dates are left out: many a sensor reads about 40,000.
  private static boolean isEpoch(NumberCell number) {
    TimeUnit unit = TimeUnit.presentDay(number.toDouble());
    return (unit != null && unit != TimeUnit.SPREADSHEET)
        || (number.isWrittenWhole()
            && TimeUnit.isPresentDay((double) TimeUnit.localSecond(number.toLong())));
  }

  /** Returns the lines from an index on. */
  FirstLines from(int index) {
    return new FirstLines(lines.subList(index, lines.size()));
  }

  /** Returns the kind that most rows of values have in a column. Dates count as one kind. */
  Kind kind(int column) {
    Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
    lines.stream()
        .filter(Line::hasValue)
        .forEach(l -> counts.merge(l.kind(column), 1, Integer::sum));
    counts.computeIfPresent(Kind.DATE_TIME, (kind, n) -> n + counts.getOrDefault(Kind.DATE, 0));
    Kind commonest = Kind.BLANK;
    for (Map.Entry<Kind, Integer> entry : counts.entrySet()) {
      commonest =
          entry.getValue() >= counts.getOrDefault(commonest, 0) ? entry.getKey() : commonest;
    }
    return commonest;
  }

  /** Returns the most cells that a row of values has. */
  int width() {
    return lines.stream()
        .filter(Line::hasValue)
        .mapToInt(line -> line.cells.size())
        .max()
        .orElse(0);
  }

  boolean isEmpty(int column) {
    return lines.stream().allMatch(line -> !line.hasValue() || line.kind(column) == Kind.BLANK);
  }
}
