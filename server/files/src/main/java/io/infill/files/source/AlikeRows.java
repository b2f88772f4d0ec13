package io.infill.files.source;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.IOException;

/**
 * Rows that are spelled like the one before them, read in bulk. Such a row repeats that row's time
 * but for the digits of the clock, or of a count, and its other cells are empty or bare numbers of
 * a form that their column allows. It can teach nothing about the file, so it needs none of the
 * rules for cells. Any other row ends them, and is read cell by cell.
 */
public final class AlikeRows {
  /** The form of an empty cell. */
  public static final int EMPTY = 0;

  /** The form of 12. */
  public static final int WHOLE = 1;

  /** The form of 12.5. */
  public static final int DECIMAL = 2;

  /** The form of 1.234, whose mark might group thousands. */
  public static final int UNSURE = 4;

  private static final int CELLS = 1 << 13;
  private static final int EXACT_DIGITS = 15;
  private static final int MAX_DIGITS = 40;
  private static final double[] TENS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private final int first;
  private final int[] allowed;
  private final char[] marks;
  private final long[] times;
  private final double[] values;
  private final byte[] forms;
  private int size;

  /** Prepares for rows whose time is in the columns before {@code first}. */
  public AlikeRows(int first, int width) {
    this.first = first;
    allowed = new int[width];
    marks = new char[width];
    times = new long[Math.max(1, CELLS / width)];
    values = new double[width * times.length];
    forms = new byte[values.length];
  }

  /** Says which forms a column's numbers may have, and their decimal mark. */
  public void allow(int column, int forms, char mark) {
    allowed[column] = forms;
    marks[column] = mark;
  }

  /** Returns the most rows that it holds. */
  public int capacity() {
    return times.length;
  }

  public int size() {
    return size;
  }

  /** Returns a row's time, as a {@link Stamp} counts it. */
  public long time(int row) {
    return times[row];
  }

  public int form(int column, int row) {
    return forms[column * times.length + row];
  }

  public double value(int column, int row) {
    return values[column * times.length + row];
  }

  int timeCells() {
    return first;
  }

  /** Reads rows from the buffer's start on, as far as they are alike. */
  void read(TextBuffer text, char separator, TimeTemplate template, long most) throws IOException {
    text.top();
    char[] chars = text.chars;
    int limit = (int) Math.min(most, times.length);
    // Rows near the window's end are left for the next call, which sees them whole.
    int safe = text.isLast ? text.end : text.end - TextBuffer.MARGIN;
    for (size = 0;
        size < limit && text.start < safe && text.start + template.length() < text.end;
        size++) {
      times[size] = template.read(chars, text.start);
      int end = times[size] < 0 ? -1 : cells(chars, text.start + template.length(), separator);
      int after =
          end < 0 || (chars[end] != '\n' && chars[end] != '\r') ? -1 : text.afterLineEnd(end);
      if (after < 0) {
        return;
      }
      text.start = after;
      text.line++;
    }
  }

  /** Returns where the row's last cell ends, or -1. */
  private int cells(char[] chars, int from, char separator) {
    int at = from;
    for (int column = first; column < allowed.length && at >= 0; column++) {
      at = chars[at] == separator ? cell(chars, at + 1, column, separator) : -1;
    }
    return at;
  }

  private int cell(char[] chars, int from, int column, char separator) {
    int index = column * times.length + size;
    int start = from;
    while (chars[start] == ' ' && separator != ' ') {
      start++;
    }
    boolean isNegative = chars[start] == '-';
    int lead = isNegative ? start + 1 : start;
    int at = lead;
    long digits = 0;
    for (char c = chars[at]; c >= '0' && c <= '9'; c = chars[++at]) {
      digits = 10 * digits + (c - '0');
    }
    int wholeDigits = at - lead;
    if (wholeDigits == 0) {
      forms[index] = EMPTY;
      return isNegative ? -1 : at;
    }
    int decimals = 0;
    int form = chars[lead] == '0' && wholeDigits > 1 ? EMPTY : WHOLE;
    if (chars[at] == marks[column] && chars[at] != separator) {
      int mark = at;
      for (char c = chars[++at]; c >= '0' && c <= '9'; c = chars[++at]) {
        digits = 10 * digits + (c - '0');
      }
      decimals = at - mark - 1;
      form = decimals == 3 && wholeDigits <= 3 && chars[lead] != '0' ? UNSURE : DECIMAL;
    }
    if ((form & allowed[column]) == 0) {
      return -1;
    }
    forms[index] = (byte) form;
    if (wholeDigits + decimals > EXACT_DIGITS) {
      return longCell(chars, start, at, column);
    }
    // Both operands are exact, so the one operation rounds correctly.
    double value = (double) digits / TENS[decimals];
    values[index] = isNegative ? -value : value;
    return at;
  }

  private int longCell(char[] chars, int from, int to, int column) {
    if (form(column, size) == WHOLE || marks[column] != '.' || to - from > MAX_DIGITS) {
      return -1;
    }
    values[column * times.length + size] = NumberInput.parseDouble(chars, from, to - from, true);
    return to;
  }
}
