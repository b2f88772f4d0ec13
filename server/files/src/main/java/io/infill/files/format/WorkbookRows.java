package io.infill.files.format;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.cells.Keywords;
import io.infill.files.format.CellFormat.Shown;
import io.infill.files.format.WorkbookFile.Sign;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;

/** The rows of a sheet. A number in the format of a date or a time of day is spelled as one. */
final class WorkbookRows extends GridRows {
  private static final long DAY_MILLIS = 86_400_000;
  private static final int LONGEST_DURATION_DAYS = 1000;
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Workbook sheet;
  private final ReadableWorkbook book;
  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final Map<Integer, CellFormat> formats = new HashMap<>();
  private int width;

  WorkbookRows(Workbook sheet, ReadableWorkbook book) throws IOException {
    this.sheet = sheet;
    this.book = book;
    this.rows = book.getSheet(sheet.index()).orElseThrow().openStream().iterator();
    sheet.source().loseTrack();
  }

  @Override
  public boolean next() {
    return Library.call(sheet.source(), "workbook", this::read);
  }

  private boolean read() {
    if (!rows.hasNext()) {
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
    if (isUncalculated(cell)) {
      return Keywords.UNCALCULATED;
    } else if (cell.getValue() instanceof BigDecimal number) {
      Integer id = cell.getDataFormatId();
      double serial = number.doubleValue();
      Shown shown =
          id == null
              ? Shown.NUMBER
              : formats
                  .computeIfAbsent(id, unused -> new CellFormat(id, cell.getDataFormatString()))
                  .of(serial);
      return shown == Shown.NUMBER || serial < 0 || serial > 2_958_465
          ? cell.getRawValue()
          : time(serial, shown);
    }
    return cell.getValue() == null
        ? Objects.requireNonNullElse(cell.getRawValue(), "")
        : unescape(cell.getValue().toString());
  }

  /** Programs that write formulas without calculating them save no result, an empty one or 0. */
  private boolean isUncalculated(Cell cell) {
    String result = cell.getRawValue();
    boolean isStale = sheet.file().has(Sign.STALE_RESULTS);
    return cell.getFormula() != null
        && (result == null
            || (result.isEmpty() && (isStale || !sheet.file().has(Sign.TEXT_RESULTS)))
            || (result.equals("0") && isStale));
  }

  private static String unescape(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))))
        : text;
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
            .plusDays(days + (sheet.serialShift() > 0 ? sheet.serialShift() : days < 61 ? 1 : 0));
    return millis % DAY_MILLIS == 0 ? date.toString() : date + " " + clock;
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
