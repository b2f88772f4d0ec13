package io.infill.files.source;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One reading of a file's records. A malformed line is a row with a flaw, and reading goes on. */
public abstract class GridRows implements Closeable {
  protected final Row row = new Row();

  /** Reads the next record into {@link #row}; false at the end. */
  public abstract boolean next() throws IOException;

  /** Returns the one row that {@link #next} fills. */
  public final Row row() {
    return row;
  }

  /** Reads to the end and closes, for a format that learns its columns on the way. */
  public final void readAll() throws IOException {
    try (this) {
      while (next()) {
        // The reading is all that counts.
      }
    }
  }

  /**
   * Returns the current record as the file spells it, without its line end; null if it is no text.
   */
  public @Nullable String raw() {
    return null;
  }

  /**
   * Reads at most so many rows that are like the current one, whose time gave a stamp, and returns
   * whether there were any. It may be called again for the rows after those.
   */
  public boolean readAlike(AlikeRows alike, Stamp stamp, long most) throws IOException {
    return false;
  }
}
