package io.infill.files.source;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cells of one record, as slices of arrays. A reader fills the same row again and again. */
public final class Row {
  /** The most cells in a row. */
  public static final int MAX_CELLS = 100_000;

  /** The most characters in a row. */
  public static final int MAX_CHARS = 1 << 25;

  /** A cell with nothing in it. */
  public static final Cell BLANK = cellOf("");

  private Cell[] cells = new Cell[0];

  private int size;
  private long line;
  private @Nullable String flaw;

  /** One cell. Its slice leaves out the white space around it. */
  public static final class Cell {
    private char[] chars = new char[0];
    private int rawStart;
    private int rawEnd;
    private int start;
    private int end;
    private boolean isQuoted;

    private void set(char[] text, int from, int to, boolean quoted) {
      // Storing a reference costs the collector more than comparing it.
      if (chars != text) {
        chars = text;
      }
      rawStart = from;
      rawEnd = to;
      start = from;
      end = to;
      isQuoted = quoted;
      if (from < to
          && (text[from] <= ' ' || text[to - 1] <= ' ' || (text[from] | text[to - 1]) >= 0x80)) {
        trim();
      }
    }

    private void trim() {
      while (start < end && isSpace(chars[start])) {
        start++;
      }
      while (start < end && isSpace(chars[end - 1])) {
        end--;
      }
    }

    /** Returns whether {@link #toString} would give this text. */
    public boolean is(String text) {
      if (end - start != text.length()) {
        return false;
      }
      for (int i = start; i < end; i++) {
        if (chars[i] != text.charAt(i - start)) {
          return false;
        }
      }
      return true;
    }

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
    Cell cell = new Cell();
    cell.set(text.toCharArray(), 0, text.length(), false);
    return cell;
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

  /** Returns each cell without the white space around it. */
  public List<String> texts() {
    return Arrays.stream(cells, 0, size).map(Cell::toString).toList();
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

    size = 0;
    flaw = null;
  }

  /** Says why the record cannot be split into cells. */
  public void spoil(String why) {
    flaw = why;
  }

  /** Appends a cell. */
  public void add(String text, boolean isQuoted) {
    addSlice(text.toCharArray(), 0, text.length(), isQuoted);
  }

  /** Appends a cell of another row, which must stay as it is while this one is read. */
  public void add(Cell cell) {
    addSlice(cell.chars, cell.rawStart, cell.rawEnd, cell.isQuoted);
  }

  void addSlice(char[] text, int from, int to, boolean isQuoted) {
    if (size < cells.length || grow()) {
      cells[size++].set(text, from, to, isQuoted);
    }
  }

  private boolean grow() {
    if (size == MAX_CELLS) {
      flaw = "the row passes the limit of " + MAX_CELLS + " cells";
      return false;
    }
    cells = Arrays.copyOf(cells, Math.min(MAX_CELLS, 2 * size + 4));
    for (int i = size; i < cells.length; i++) {
      cells[i] = new Cell();
    }
    return true;
  }

  // Joined files carry byte-order marks inside, and old ones end with Ctrl-Z.
  private static boolean isSpace(char c) {
    return c <= ' '
        ? c == 0 || c == 0x1a || Character.isWhitespace(c)
        : c >= 0xa0 && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B');
  }
}
