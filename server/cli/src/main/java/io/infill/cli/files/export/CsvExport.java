package io.infill.cli.files.export;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.sql.shared.Formulas;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** CSV in which all text is quoted, so that an empty cell and an empty text stay apart. */
final class CsvExport implements ResultWriter {
  private final Writer out;
  private final char separator;
  private final Spelling spelling;
  private final StringBuilder line = new StringBuilder();

  /** Writes the header. */
  CsvExport(Writer out, char separator, Spelling spelling, boolean hasTime, List<Column> columns)
      throws IOException {
    this.out = out;
    this.separator = separator;
    this.spelling = spelling;
    List<String> titles = new ArrayList<>(hasTime ? List.of(spelling.timeTitle()) : List.of());
    for (String title : spelling.titles(columns)) {
      titles.add(title.matches("[\\p{L}\\d_][\\p{L}\\d_.()]*") ? title : quoted(title));
    }
    out.append(String.join(String.valueOf(separator), titles)).append('\n');
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.size(); row++) {
      line.setLength(0);
      if (batch.hasTime()) {
        line.append(spelling.time(batch.time(row))).append(separator);
      }
      for (Cells cells : batch.columns()) {
        if (!cells.isNull(row)) {
          String value = spelling.value(cells, row);
          boolean isText = cells.type().isBytes() && cells.type() != DataType.BLOB;
          line.append(isText ? quoted(value) : value);
        }
        line.append(separator);
      }
      line.setCharAt(line.length() - 1, '\n');
      out.append(line);
    }
  }

  private static String quoted(String text) {
    return '"' + Formulas.guard(text).replace("\"", "\"\"") + '"';
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }
}
