package io.infill.files.format;

import io.infill.files.source.Decoding;
import io.infill.files.source.GridRows;
import io.infill.files.source.TextBuffer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Records of one line each. */
abstract class LineRows extends GridRows {
  private final TextBuffer lines;
  private @Nullable String raw;

  LineRows(Decoding text) throws IOException {
    lines = new TextBuffer(text);
  }

  /** Adds the cells of a line to the row, which is empty. */
  abstract void read(String line) throws IOException;

  @Override
  public final boolean next() throws IOException {
    row.begin(lines.line());
    raw = lines.readLine();
    if (raw != null) {
      read(raw);
    }
    return raw != null;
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
