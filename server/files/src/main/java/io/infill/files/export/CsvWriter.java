package io.infill.files.export;

import io.infill.engine.DataType;
import io.infill.files.cells.Formulas;
import io.infill.files.report.Printable;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;

/** Writes all CSV that Infill gives out. NULL is an empty cell, and empty text is {@code ""}. */
public final class CsvWriter implements ResultWriter {
  private static final Pattern BARE_TITLE = Pattern.compile("[\\p{L}\\d_][\\p{L}\\d_.()]*");

  private final Writer out;
  private final char separator;
  private final Spelling spelling;
  private final StringBuilder line = new StringBuilder();

  /** Writes the header. */
  public CsvWriter(
      Writer out, char separator, Spelling spelling, boolean hasTime, List<Column> columns)
      throws IOException {
    this.out = out;
    this.separator = separator;
    this.spelling = spelling;
    if (hasTime) {
      line.append(spelling.timeTitle()).append(separator);
    }
    for (String title : spelling.titles(columns)) {
      line.append(BARE_TITLE.matcher(title).matches() ? title : text(title)).append(separator);
    }
    endLine();
  }

  /** Returns a text as one cell, in quotes if it needs them. It is not guarded against formulas. */
  public static String cell(String text) {
    boolean isBare = !text.isEmpty() && text.chars().allMatch(c -> ",;\"\t\r\n".indexOf(c) < 0);
    return isBare ? text : quoted(text);
  }

  private static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.size(); row++) {
      if (batch.hasTime()) {
        line.append(spelling.time(batch.time(row))).append(separator);
      }
      for (Cells cells : batch.columns()) {
        if (!cells.isNull(row)) {
          String value = spelling.value(cells, row);
          line.append(
              cells.type().isBytes() && cells.type() != DataType.BLOB ? text(value) : value);
        }
        line.append(separator);
      }
      endLine();
    }
  }

  private String text(String text) {
    String safe =
        Formulas.guard(spelling.style() == Spelling.Style.TERMINAL ? Printable.line(text) : text);
    return spelling.style().isAnswer() ? cell(safe) : quoted(safe);
  }

  private void endLine() throws IOException {
    line.setLength(Math.max(0, line.length() - 1));
    out.append(line.append('\n'));
    line.setLength(0);
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }
}
