package io.infill.files.sheet;

import io.infill.files.source.Row;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Knows the lines among a table's rows that are no data: comments, totals and repeated headers. */
final class Asides {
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

  private static final Pattern ERROR_CELL = Pattern.compile("#+|#[A-Z/0]+[!?]?");
  private static final Pattern RULE = Pattern.compile("[-=+_]{3,}");
  private static final Pattern COUNT = Pattern.compile("\\(\\d+ rows?( affected)?\\)");

  private final SheetLayout layout;
  private final int width;
  private final Set<List<String>> header;
  private boolean followsHeader;

  Asides(SheetLayout layout) {
    this.layout = layout;
    this.width = layout.width();
    this.header = Set.copyOf(layout.header().lines());
  }

  /** Returns what a row is, in a word or two, or null if it should hold data. */
  @Nullable String name(Row row, int timeColumn) {
    if (timeColumn < row.size() && !followsHeader) {
      Row.Cell time = row.cell(timeColumn);
      if (!time.isBlank()
          && time.chars()[time.start()] >= '0'
          && time.chars()[time.start()] <= '9') {
        return null;
      }
    }
    return other(row, timeColumn);
  }

  private @Nullable String other(Row row, int timeColumn) {
    String first = row.size() == 0 ? "" : row.cell(0).toString();
    String time = timeColumn < row.size() ? row.cell(timeColumn).toString() : "";
    followsHeader =
        row.flaw() == null
            && (header.contains(row.texts())
                || (Header.isCampbellMark(first) && layout.header().isCampbell()));
    // Elsewhere than in the time column, a leading # may be a value.
    if (first.startsWith("#") && (timeColumn == 0 || row.size() < width || time.isEmpty())) {
      return ERROR_CELL.matcher(first).matches() && row.size() >= width && !row.isBlankFrom(1)
          ? null
          : "comment";
    } else if (followsHeader) {
      return "repeated header";
    } else if (first.startsWith("```") && row.size() == 1) {
      return "code fence";
    } else if (row.size() == 1 && COUNT.matcher(first).matches()) {
      return "count of rows";
    } else if (RULE.matcher(first).matches()
        && row.texts().stream().allMatch(cell -> cell.isEmpty() || RULE.matcher(cell).matches())) {
      return "rule";
    }
    return isTotal(time) || (time.isEmpty() && isTotal(first)) ? "row of totals" : null;
  }

  static boolean isTotal(String cell) {
    return TOTALS.contains(cell.replace(":", "").toLowerCase(Locale.ROOT));
  }
}
