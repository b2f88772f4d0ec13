package io.infill.files.source;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The cells of one record, as slices of one array. A reader fills the same row again and again. */
public final class Row {
  /** The most cells in a row. */
  public static final int MAX_CELLS = 100_000;

  /** The most characters in a row. */
  public static final int MAX_CHARS = 1 << 25;

  private char[] chars = new char[256];
  private Cell[] cells = new Cell[0];
  private int length;
  private int size;
  private long line;
  private @Nullable String flaw;

  /** One cell. Its slice leaves out the white space around it. */
  public final class Cell {
    private int rawStart;
    private int rawEnd;
    private int start;
    private int end;
    private boolean isQuoted;

    /** Returns the array that holds the cell. */
    public char[] chars() {
      return chars;
    }

    /** Returns the index of the first character. */
    public int start() {
      return start;
    }

    /** Returns the index after the last character. */
    public int end() {
      return end;
    }

    /** Returns whether the cell holds nothing but white space. */
    public boolean isBlank() {
      return start == end;
    }

    /** Returns whether the cell stood in quotes. */
    public boolean isQuoted() {
      return isQuoted;
    }

    /** Returns all that stood between the quotes, or an unquoted cell without its white space. */
    public String text() {
      return isQuoted ? new String(chars, rawStart, rawEnd - rawStart) : toString();
    }

    /** Returns the cell without the white space around it. */
    @Override
    public String toString() {
      return new String(chars, start, end - start);
    }
  }

  /** Returns a cell outside any file. */
  public static Cell cellOf(String text) {
    Row row = new Row();
    row.add(text, false);
    return row.cell(0);
  }

  /** Returns the line on which the row starts, counted from 1. */
  public long line() {
    return line;
  }

  /** Returns the number of cells. */
  public int size() {
    return size;
  }

  /** Returns a cell, which is valid until the next row is read. */
  public Cell cell(int index) {
    return cells[index];
  }

  /** Returns why the line could not be split into cells, if so. */
  public @Nullable String flaw() {
    return flaw;
  }

  /** Returns whether the row is well formed and every cell from an index on is blank. */
  public boolean isBlankFrom(int first) {
    for (int i = first; i < size; i++) {
      if (!cells[i].isBlank()) {
        return false;
      }
    }
    return flaw == null;
  }

  /** Empties the row. */
  public void begin(long line) {
    this.line = line;
    length = 0;
    size = 0;
    flaw = null;
  }

  void spoil(String why) {
    flaw = why;
  }

  /** Appends a cell. */
  public void add(String text, boolean isQuoted) {
    add(text.toCharArray(), 0, text.length(), isQuoted);
  }

  void add(char[] from, int offset, int count, boolean isQuoted) {
    if (size == cells.length || length + count > chars.length) {
      if (size == MAX_CELLS || length + count > MAX_CHARS) {
        flaw =
            "the row passes the limit of %s cells or %s characters".formatted(MAX_CELLS, MAX_CHARS);
        return;
      }
      grow(count);
    }
    System.arraycopy(from, offset, chars, length, count);
    Cell cell = cells[size++];
    int start = length;
    int end = length + count;
    cell.rawStart = start;
    cell.rawEnd = end;
    length = end;
    while (start < end && isSpace(chars[start])) {
      start++;
    }
    while (start < end && isSpace(chars[end - 1])) {
      end--;
    }
    cell.start = start;
    cell.end = end;
    cell.isQuoted = isQuoted;
  }

  private void grow(int count) {
    if (length + count > chars.length) {
      chars = Arrays.copyOf(chars, Math.min(MAX_CHARS, 2 * (length + count)));
    }
    if (size == cells.length) {
      cells = Arrays.copyOf(cells, Math.min(MAX_CELLS, 2 * size + 4));
      for (int i = size; i < cells.length; i++) {
        cells[i] = new Cell();
      }
    }
  }

  // Joined files carry byte-order marks inside, and old ones end with Ctrl-Z.
  private static boolean isSpace(char c) {
    return c <= ' '
        ? c == 0 || c == 0x1a || Character.isWhitespace(c)
        : c >= 0xa0 && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B');
  }
}
