package io.infill.files.source;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/**
 * A reader that remembers the text from a given line on. That gives a rejected row back as it was
 * written, and lets a parser that a stray quote led astray start again on the next line.
 */
final class RecentLines extends Reader {
  private static final int CHUNK = 1 << 14;

  private final Reader in;
  private char[] kept = new char[4 * CHUNK];
  private int start;
  private int served;
  private int end;
  private long startLine = 1;
  private long wantedLine = 1;

  RecentLines(Reader in) {
    this.in = in;
  }

  /** Returns whether {@code c} ends a line. The LF of a CR LF does not: the CR did. */
  static boolean endsLine(int previous, int c) {
    return c == '\r' || (c == '\n' && previous != '\r');
  }

  /** Lets go of the lines before this one. */
  void keepFrom(long line) {
    wantedLine = line;
  }

  /** Returns whether the text ends before the first kept line. */
  boolean isPastEnd() throws IOException {
    forget();
    return start == end && !fetch();
  }

  /** Returns the first kept line and those after it, without the last line end. */
  String text(int lines) throws IOException {
    forget();
    int length = lineEnd(0);
    for (int i = 1; i < lines; i++) {
      length = lineEnd(afterLineEnd(length));
    }
    return new String(kept, start, length);
  }

  /** Makes the line after the first kept one the next to be read. */
  void resumeAfterFirstLine() throws IOException {
    forget();
    int skipped = afterLineEnd(lineEnd(0));
    served = start + skipped;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (served == end) {
      forget();
      if (served == end && !fetch()) {
        return -1;
      }
    }
    int count = Math.min(length, end - served);
    System.arraycopy(kept, served, into, offset, count);
    served += count;
    return count;
  }

  private void forget() throws IOException {
    for (; startLine < wantedLine; startLine++) {
      int length = afterLineEnd(lineEnd(0));
      start += length;
    }
  }

  // These two count from start, which a fetch moves.
  private int lineEnd(int from) throws IOException {
    int at = from;
    do {
      char[] chars = kept;
      for (int i = start + at; i < end; i++) {
        if (chars[i] <= '\r' && (chars[i] == '\r' || chars[i] == '\n')) {
          return i - start;
        }
      }
      at = end - start;
    } while (fetch());
    return at;
  }

  private int afterLineEnd(int at) throws IOException {
    if (start + at == end) {
      return at;
    }
    boolean isPair =
        kept[start + at] == '\r'
            && (start + at + 1 < end || fetch())
            && kept[start + at + 1] == '\n';
    return at + (isPair ? 2 : 1);
  }

  private boolean fetch() throws IOException {
    if (end + CHUNK > kept.length) {
      int length = end - start;
      if (length > Row.MAX_CHARS + Row.MAX_CHARS / 2) {
        throw new IOException(
            "The row on line %s passes the limit of %s characters; is a quote not closed?"
                .formatted(startLine, Row.MAX_CHARS));
      }
      if (2 * length > kept.length) {
        kept = Arrays.copyOfRange(kept, start, start + 2 * length + CHUNK);
      } else {
        System.arraycopy(kept, start, kept, 0, length);
      }
      served = Math.max(0, served - start);
      end = length;
      start = 0;
    }
    int count = in.read(kept, end, CHUNK);
    end += Math.max(count, 0);
    return count >= 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
