package io.infill.files.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** A window on a text, from the start of the current record on. A line feed follows its end. */
public final class TextBuffer implements Closeable {
  static final int MARGIN = 1 << 10;

  private static final int FIRST_SIZE = 1 << 12;
  private static final int USUAL_SIZE = 1 << 16;

  /** For each character of the window: itself, the window before, a cell, and copies to store. */
  private static final int BYTES_A_CHAR = 8;

  private final Reader in;
  private final HeapUse heap;
  char[] chars = {'\n'};
  int start;
  int end;
  boolean isLast;
  long line = 1;

  /** Starts at a text's first character. */
  public TextBuffer(Decoding text) throws IOException {
    this(text.reader(), text.source().heap());
  }

  /** Takes over a reader. */
  TextBuffer(Reader in, HeapUse heap) {
    this.in = in;
    this.heap = heap;
  }

  /** Returns whether {@code c} ends a line. The LF of a CR LF does not: the CR did. */
  static boolean endsLine(int previous, int c) {
    return c == '\r' || (c == '\n' && previous != '\r');
  }

  /** Returns the number of the line that comes next. */
  public long line() {
    return line;
  }

  /** Returns the next line without its end, or null after the last. */
  public @Nullable String readLine() throws IOException {
    while (start < end || !isLast) {
      int at = start;
      while (chars[at] != '\n' && chars[at] != '\r') {
        at++;
      }
      int after = afterLineEnd(at);
      if (after >= 0) {
        String text = new String(chars, start, at - start);
        start = after;
        line++;
        return text;
      }
      extend();
    }
    return null;
  }

  /** Returns where the line after a line end starts, or -1 if the window must first be extended. */
  int afterLineEnd(int at) {
    if (at + 1 >= end) {
      return isLast ? end : -1;
    }
    return chars[at] == '\r' && chars[at + 1] == '\n' ? at + 2 : at + 1;
  }

  /** Extends the window if little of it is left. */
  void top() throws IOException {
    if (!isLast && end - start <= MARGIN) {
      extend();
    }
  }

  /** Drops what lies before the start, and fills the window. */
  void extend() throws IOException {
    int length = end - start;
    if (length >= Row.MAX_CHARS) {
      throw new IOException(
          "The row on line %s passes the limit of %s characters".formatted(line, Row.MAX_CHARS));
    }
    char[] old = chars;
    if (old.length <= USUAL_SIZE || (2 * length >= old.length && old.length <= Row.MAX_CHARS)) {
      int size = Math.min(Row.MAX_CHARS, Math.max(FIRST_SIZE, 2 * (old.length - 1)));
      heap.needs("rows", (long) size * BYTES_A_CHAR);
      chars = new char[size + 1];
    }
    System.arraycopy(old, start, chars, 0, length);
    start = 0;
    end = length;
    while (!isLast && end < chars.length - 1) {
      int count = in.read(chars, end, chars.length - 1 - end);
      isLast = count < 0;
      end += Math.max(count, 0);
    }
    chars[end] = '\n';
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
