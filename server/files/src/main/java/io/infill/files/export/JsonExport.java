package io.infill.files.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** JSON Lines: an object for each row, whose keys are the titles of a CSV export. */
final class JsonExport implements ResultWriter {
  private final JsonGenerator out;
  private final Spelling spelling;
  private final List<String> keys;

  JsonExport(Writer out, Spelling spelling, List<Column> columns) throws IOException {
    this.out = new JsonFactory().createGenerator(out).setRootValueSeparator(null);
    this.spelling = spelling;
    this.keys = spelling.titles(columns);
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.size(); row++) {
      out.writeStartObject();
      if (batch.hasTime()) {
        out.writeFieldName(spelling.timeTitle());
        write(spelling.time(batch.time(row)), spelling.isEpoch());
      }
      for (int i = 0; i < keys.size(); i++) {
        Cells cells = batch.column(i);
        out.writeFieldName(keys.get(i));
        if (cells.isNull(row)) {
          out.writeNull();
        } else {
          write(spelling.value(cells, row), isBare(cells, row));
        }
      }
      out.writeEndObject();
      out.writeRaw('\n');
    }
  }

  // JSON has no NaN and no infinity, so these are strings.
  private boolean isBare(Cells cells, int row) {
    DataType type = cells.type();
    return type.isNumeric()
        ? Double.isFinite(cells.getDouble(row))
        : type == DataType.BOOLEAN || (type == DataType.TIMESTAMP && spelling.isEpoch());
  }

  private void write(String value, boolean isBare) throws IOException {
    if (isBare) {
      out.writeRawValue(value);
    } else {
      out.writeString(value);
    }
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }
}
