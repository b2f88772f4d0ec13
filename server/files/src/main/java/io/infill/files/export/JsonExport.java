package io.infill.files.export;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.text.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** JSON Lines: an object for each row, whose keys are the titles of a CSV export. */
final class JsonExport implements ResultWriter {
  private final StringBuilder pending = new StringBuilder();
  private final Writer target;
  private final JsonWriter out;
  private final Spelling spelling;
  private final List<String> keys;

  JsonExport(Writer out, Spelling spelling, List<Column> columns) {
    this.out = new JsonWriter(pending::append);
    target = out;
    this.spelling = spelling;
    this.keys = spelling.titles(columns);
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.size(); row++) {
      out.beginObject();
      if (batch.hasTime()) {
        out.key(spelling.timeTitle());
        out.spelled(spelling.time(batch.time(row)), spelling.isEpoch());
      }
      for (int i = 0; i < keys.size(); i++) {
        Cells cells = batch.column(i);
        out.key(keys.get(i));
        if (cells.isNull(row)) {
          out.value(null);
        } else {
          out.spelled(spelling.value(cells, row), isBare(cells, row));
        }
      }
      out.endObject().endLine();
    }
    out.flush();
    target.append(pending);
    pending.setLength(0);
  }

  // JSON has no NaN and no infinity, so these are strings.
  private boolean isBare(Cells cells, int row) {
    DataType type = cells.type();
    return type.isNumeric()
        ? Double.isFinite(cells.getDouble(row))
        : type == DataType.BOOLEAN || (type == DataType.TIMESTAMP && spelling.isEpoch());
  }

  @Override
  public void finish() throws IOException {
    target.flush();
  }
}
