package io.infill.files.format;

import io.infill.files.source.Decoding;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import io.infill.files.source.TextBuffer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Records of one line each. */
abstract class LineRows implements GridRows {
  private final TextBuffer lines;
  private final Row row = new Row();
  private @Nullable String raw;

  LineRows(Decoding text) throws IOException {
    lines = new TextBuffer(text);
  }

  /** Adds the cells of a line to an empty row. */
  abstract void read(String line, Row row) throws IOException;

  @Override
  public final boolean next() throws IOException {
    row.begin(lines.line());
    raw = lines.readLine();
    if (raw != null) {
      read(raw, row);
    }
    return raw != null;
  }

  @Override
  public final Row row() {
    return row;
  }

  @Override
  public final @Nullable String raw() {
    return raw;
  }

  @Override
  public final void close() throws IOException {
    lines.close();
  }
}
