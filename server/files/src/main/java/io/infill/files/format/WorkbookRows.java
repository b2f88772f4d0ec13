package io.infill.files.format;

import static io.infill.query.text.ValueText.shown;

import io.infill.files.source.Row;
import io.infill.files.source.Rows;
import io.infill.files.source.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet. A number in the format of a date or a time of day is spelled as one. */
final class WorkbookRows implements Rows {
  private static final long DAY_MILLIS = 86_400_000;
  private static final int LONGEST_DURATION_DAYS = 1000;
  private static final int DAYS_TO_1904 = 1462;
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general|e[-+]");

  private enum Shown {
    NUMBER,
    DATE,
    CLOCK
  }

  private final Source source;
  private final ReadableWorkbook book;
  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final Map<Integer, Shown> formats = new HashMap<>();
  private final Row row = new Row();
  private int width;

  WorkbookRows(Source source, ReadableWorkbook book, int sheet) throws IOException {
    this.source = source;
    this.book = book;
    this.rows = book.getSheet(sheet).orElseThrow().openStream().iterator();
    source.loseTrack();
  }

  @Override
  public boolean next() {
    return Library.call(source, "workbook", this::read);
  }

  private boolean hasNext() {
    try {
      return rows.hasNext();
    } catch (RuntimeException e) {
      if (String.valueOf(e.getMessage()).endsWith("type : d")) {
        throw source.refusal(
            "the workbook keeps its dates as Strict Open XML does; save it as an ordinary xlsx workbook, or as CSV");
      }
      throw e;
    }
  }

  private boolean read() {
    if (!hasNext()) {
      return false;
    }
    org.dhatim.fastexcel.reader.Row cells = rows.next();
    row.begin(Math.max(row.line() + 1, cells.getRowNum()));
    for (Cell cell : cells) {
      row.add(cell == null ? "" : text(cell), false);
    }
    // A sheet does not write the empty cells at the end of a row.
    width = Math.max(width, row.size());
    while (row.size() < width) {
      row.add(Row.BLANK);
    }
    return true;
  }

  private String text(Cell cell) {
    if (cell.getValue() instanceof BigDecimal number) {
      Integer id = cell.getDataFormatId();
      Shown shown =
          id == null
              ? Shown.NUMBER
              : formats.computeIfAbsent(id, unused -> shown(id, cell.getDataFormatString()));
      double serial = number.doubleValue();
      return shown == Shown.NUMBER || serial < 0 || serial > 2_958_465
          ? cell.getRawValue()
          : time(serial, shown);
    }
    return cell.getValue() == null
        ? Objects.requireNonNullElse(cell.getRawValue(), "")
        : cell.getValue().toString();
  }

  private static Shown shown(int id, @Nullable String format) {
    if ((id >= 18 && id <= 21) || id == 32 || id == 33 || (id >= 45 && id <= 47)) {
      return Shown.CLOCK;
    } else if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
      return Shown.DATE;
    }
    String code =
        format == null ? "" : LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    if (code.contains("y") || code.contains("d") || code.contains("mmm")) {
      return Shown.DATE;
    }
    return code.contains("h") || code.contains("s") ? Shown.CLOCK : Shown.NUMBER;
  }

  private String time(double serial, Shown shown) {
    long millis = Math.round(serial * DAY_MILLIS);
    String clock =
        LocalTime.ofNanoOfDay(millis % DAY_MILLIS * 1_000_000)
            .format(DateTimeFormatter.ISO_LOCAL_TIME);
    if (millis < DAY_MILLIS) {
      return clock;
    } else if (shown == Shown.CLOCK && serial < LONGEST_DURATION_DAYS) {
      return millis / 3_600_000 + clock.substring(2);
    }
    long days = millis / DAY_MILLIS;
    // Spreadsheets count a 29 February 1900.
    LocalDate date =
        LocalDate.of(1899, 12, 30)
            .plusDays(days + (book.isDate1904() ? DAYS_TO_1904 : days < 61 ? 1 : 0));
    return millis % DAY_MILLIS == 0 ? date.toString() : date + " " + clock;
  }

  @Override
  public Row row() {
    return row;
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
