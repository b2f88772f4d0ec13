package io.infill.files.survey;

import io.infill.files.cells.NumberCell;
import io.infill.files.cells.TimeCell;
import io.infill.files.report.Words;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Watches for lines of remarks after the last row, as against rows that are merely bad. */
final class Legend {
  private static final int MAX_LINES = 1000;
  private static final Pattern WORD = Pattern.compile("\\p{L}{3}|^\\D");

  private static final Pattern END =
      Pattern.compile(
          "(?i)\\W*+(?:end(?:[ _]of[ _].*)?|eof|trailer|trl|footer|(?:row|record|line)[ _]?count)\\W*+");
  private static final Pattern RECORD_TYPE = Pattern.compile("[A-Z]{1,3}");

  private final Sheet sheet;
  private final NumberCell number = new NumberCell();
  private final TimeCell time = new TimeCell();
  private final Set<String> types = new HashSet<>();
  private long firstLine;
  private long lines;
  private long rows;
  private long lastLine;
  private boolean isApart;

  Legend(Sheet sheet) {
    this.sheet = sheet;
  }

  /** Takes a row that has a time. */
  void addGood(Body body) {
    rows = 0;
    Row.Cell first = body.cell(0);
    if (first.end() - first.start() <= 3
        && !first.isBlank()
        && Character.isUpperCase(first.chars()[first.start()])) {
      types.add(first.toString());
    }
  }

  /** Takes a row that has none, after so many that had one. */
  void addBad(Body body, long goodRows) {
    if (rows == 0) {
      firstLine = body.line();
      lines = 0;
      isApart = false;
    }
    isApart |= body.followsGap();
    lines += body.line() == lastLine ? 0 : 1;
    lastLine = body.line();
    rows = !sheet.hasOnlyData() && (isClosing(body, goodRows) || isRemark(body)) ? rows + 1 : 0;
  }

  /** Returns whether a row says in so many words that the file ends. */
  static boolean saysEnd(Row row) {
    return row.texts().stream().anyMatch(END.asMatchPredicate());
  }

  /** A closing record says so, or gives its type and then counts the rows or the lines. */
  private boolean isClosing(Body body, long goodRows) {
    List<String> cells = body.rows().row().texts();
    if (cells.isEmpty() || (body.hasShape() && time.scan(body.cell(sheet.timeColumn())))) {
      return false;
    }
    return saysEnd(body.rows().row())
        || (RECORD_TYPE.matcher(cells.get(0)).matches()
            && (sheet.timeColumn() == 0 || !types.contains(cells.get(0)))
            && cells.stream()
                .filter(cell -> cell.matches("\\d{1,18}"))
                .mapToLong(Long::parseLong)
                .anyMatch(count -> count >= goodRows && count <= body.line()));
  }

  /** Directly below the rows, a line with numbers in the columns of values is one of them. */
  private boolean isRemark(Body body) {
    Row row = body.rows().row();
    String lead =
        Objects.requireNonNullElse(row.size() > 0 ? row.cell(0).toString() : body.rows().raw(), "");
    Row.Cell stamp = body.cell(sheet.timeColumn());
    if (time.scan(stamp)) {
      return false;
    } else if (number.scan(stamp) != NumberCell.Shape.NONE) {
      return isApart && !body.hasShape() && sheet.timeColumn() > 0;
    }
    boolean hasNumber =
        IntStream.range(1, row.size())
            .anyMatch(i -> number.scan(row.cell(i)) != NumberCell.Shape.NONE);
    boolean isProse =
        WORD.matcher(stamp.isBlank() ? lead : stamp.toString()).find()
            || (lead.isEmpty() && stamp.isBlank());
    // A line that was cut off before its time has nothing to show that it is prose.
    boolean isCut =
        rows == 0 && sheet.timeColumn() >= row.size() && !lead.contains(" ") && !lead.contains(":");
    return isProse && (isApart || !(isCut || (hasNumber && body.hasShape())));
  }

  /** Returns how many of the bad rows are the legend. */
  long rows() {
    return sheet.options().lastLine() == null && lines <= MAX_LINES ? rows : 0;
  }

  /** Returns the sheet without its legend. */
  Sheet cut(Consumer<String> notes) {
    if (rows() == 0) {
      return sheet;
    }
    notes.accept(
        "Skipped %s of remarks below the data, from line %s on; --last-line %s takes them for rows."
            .formatted(Words.count(lines, "line"), firstLine, lastLine));
    return sheet.until(firstLine - 1);
  }
}
