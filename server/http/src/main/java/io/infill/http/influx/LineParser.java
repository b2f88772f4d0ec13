package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.service.write.RecentNames;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.List;

/**
 * Reads InfluxDB's line protocol: {@code name[,tag=value...] field=value[,field=value...] [time]}.
 * It knows nothing of tables. For one thread.
 */
final class LineParser {
  private static final int MAX_COLUMNS = 10_000;
  private static final int GUESSED_KEYS = 256;
  private static final List<String> TRUE = List.of("t", "T", "true", "True", "TRUE");
  private static final List<String> FALSE = List.of("f", "F", "false", "False", "FALSE");

  // What a backslash escapes in each place. Before anything else it is an ordinary character.
  private static final String IN_TAG = ", =";
  private static final String IN_NAME = ", =\"";
  private static final String IN_STRING = "\"\\";

  private final byte[] in;
  private final int end;
  private final RecentNames names = new RecentNames();
  private final ParsedLine line = new ParsedLine();

  // For each place in a line, the latest plain key that stood there, and its bytes with the sign.
  private final String[] guesses = new String[GUESSED_KEYS];
  private final int[] keyStarts = new int[GUESSED_KEYS];
  private final int[] keyLengths = new int[GUESSED_KEYS];

  private int at;

  /** Whether the latest word held a backslash. */
  private boolean escaped;

  /** All the bytes of the latest word, or-ed: negative if any is beyond ASCII. */
  private int union;

  LineParser(byte[] in, int end) {
    this.in = in;
    this.end = end;
  }

  int position() {
    return at;
  }

  void seek(int position) {
    at = position;
  }

  /** Passes over blank lines and comments, and returns whether a line follows. */
  boolean hasNext() {
    while (at < end) {
      if (in[at] == '#') {
        while (at < end && in[at] != '\n') {
          at++;
        }
      } else if (in[at] == '\n' || isBlank(in[at])) {
        at++;
      } else {
        return true;
      }
    }
    return false;
  }

  /** Reads a line, which is valid until the next is read. A bad one is passed over whole. */
  ParsedLine next() throws BadLine {
    int start = at;
    try {
      line.size = 0;
      readSeries();
      readFields();
      readTime();
      return line;
    } catch (BadLine e) {
      at = endOfLine(start);
      throw e;
    }
  }

  private void readSeries() throws BadLine {
    int start = at;
    if (word(false) == start) {
      throw new BadLine("missing measurement");
    }
    line.measurement = name(start, IN_NAME);
    if (line.measurement.equals(ParsedLine.NOT_UTF8)) {
      throw new BadLine("the measurement is not UTF-8");
    }
    while (accept(',')) {
      String key = key(IN_TAG, "tag");
      if (key.equals(ParsedLine.TIME)) {
        throw BadLine.unfit("a tag cannot be called time");
      } else if (key.equals(ParsedLine.NOT_UTF8)) {
        throw new BadLine("a tag's key is not UTF-8");
      }
      start = at;
      // As in InfluxDB, only the first character may be a bare equals sign.
      accept('=');
      if (word(true) == start) {
        throw new BadLine("missing tag value");
      } else if (is('=')) {
        throw new BadLine("invalid tag format: a value holds = without a backslash");
      }
      line.add(key, bytes(start, at, IN_TAG));
    }
    line.tags = line.size;
    skipBlanks();
    if (at == end || is('\n')) {
      throw new BadLine("missing fields");
    }
  }

  private void readFields() throws BadLine {
    do {
      String key = key(IN_NAME, "field");
      if (accept('"')) {
        line.add(key, string());
      } else {
        scalar(key);
      }
    } while (accept(','));
    if (at < end && !is(' ') && !is('\n')) {
      throw new BadLine("more follows a string's closing quote");
    }
  }

  private void readTime() throws BadLine {
    skipBlanks();
    int start = at;
    while (at < end && in[at] != ' ' && in[at] != '\n') {
      at++;
    }
    line.hasTime = at > start;
    line.time = line.hasTime ? Numerals.integer(in, start, at, "the timestamp") : 0;
    while (is(' ')) {
      at++;
    }
    if (at < end && !is('\n')) {
      throw new BadLine("more follows the timestamp");
    }
  }

  /** Reads a key and its equals sign. Most are spelled as at the same place of the line before. */
  private String key(String escapes, String what) throws BadLine {
    int place = line.size;
    if (place < GUESSED_KEYS && repeats(keyStarts[place], keyLengths[place])) {
      at += keyLengths[place];
      return guesses[place];
    }
    return newKey(escapes, what);
  }

  private boolean repeats(int earlier, int length) {
    if (length == 0 || length > end - at) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      if (in[at + i] != in[earlier + i]) {
        return false;
      }
    }
    return true;
  }

  private String newKey(String escapes, String what) throws BadLine {
    int start = at;
    if (word(true) == start) {
      throw new BadLine("missing " + what + " key");
    }
    String key = name(start, escapes);
    if (!accept('=')) {
      throw new BadLine("missing " + what + " value");
    } else if (line.size == MAX_COLUMNS) {
      throw new BadLine("a line may have at most " + MAX_COLUMNS + " tags and fields");
    } else if (line.size < GUESSED_KEYS) {
      keyStarts[line.size] = start;
      keyLengths[line.size] = escaped ? 0 : at - start;
      guesses[line.size] = key;
    }
    return key;
  }

  /** Moves to the end of a name, a key or a tag's value, and returns it. */
  private int word(boolean endsAtEquals) {
    int start = at;
    int i = start;
    escaped = false;
    union = 0;
    for (; i < end; i++) {
      byte c = in[i];
      union |= c;
      if (c == '\\') {
        escaped = true;
      } else if (c == '\n') {
        break;
      } else if ((c == ',' || c == ' ' || (c == '=' && endsAtEquals))
          && (i == start || in[i - 1] != '\\')) {
        break;
      }
    }
    at = i;
    return i;
  }

  private String name(int start, String escapes) {
    if (union < 0 && !isUtf8(start)) {
      return ParsedLine.NOT_UTF8;
    }
    return escaped ? new String(bytes(start, at, escapes), UTF_8) : names.of(in, start, at);
  }

  private byte[] bytes(int from, int to, String escapes) {
    if (!escaped) {
      return Arrays.copyOfRange(in, from, to);
    }
    byte[] out = new byte[to - from];
    int size = 0;
    for (int i = from; i < to; i++) {
      if (in[i] == '\\' && i + 1 < to && escapes.indexOf(in[i + 1]) >= 0) {
        i++;
      }
      out[size++] = in[i];
    }
    return Arrays.copyOf(out, size);
  }

  private byte[] string() throws BadLine {
    int start = at;
    int close = closingQuote(start);
    if (close == end) {
      throw new BadLine("unbalanced quotes: the string runs to the end of the body");
    }
    at = close + 1;
    return bytes(start, close, IN_STRING);
  }

  private int closingQuote(int from) {
    escaped = false;
    int i = from;
    for (; i < end && in[i] != '"'; i++) {
      if (in[i] == '\\' && i + 1 < end) {
        escaped = true;
        i++;
      }
    }
    return i;
  }

  private void scalar(String key) throws BadLine {
    int start = at;
    int to = start;
    while (to < end && in[to] != ',' && in[to] != ' ' && in[to] != '\n') {
      to++;
    }
    at = to;
    if (to == start) {
      throw new BadLine("missing field value");
    } else if (in[to - 1] == '\r') {
      throw new BadLine("a value ends in CR; end lines with LF alone");
    } else if (in[start] > '9') {
      line.add(key, DataType.BOOLEAN, truth(start, to) ? 1 : 0);
    } else if (in[to - 1] == 'i' || (in[to - 1] == 'u' && in[start] != '-')) {
      line.add(key, DataType.INT64, Numerals.integer(in, start, to - 1, "an integer"));
    } else {
      line.add(key, DataType.DOUBLE, Double.doubleToRawLongBits(Numerals.real(in, start, to)));
    }
  }

  private boolean truth(int from, int to) throws BadLine {
    for (int i = 0; i < TRUE.size(); i++) {
      if (RecentNames.isAscii(TRUE.get(i), in, from, to)) {
        return true;
      } else if (RecentNames.isAscii(FALSE.get(i), in, from, to)) {
        return false;
      }
    }
    throw new BadLine("a value is no number, truth value or quoted string");
  }

  private boolean isUtf8(int start) {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(in, start, at - start));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** Finds where a bad line ends, so that nothing inside one of its strings is taken for a line. */
  private int endOfLine(int start) {
    boolean inFields = false;
    int i = start;
    for (; i < end && in[i] != '\n'; i++) {
      boolean isPlain = i == start || in[i - 1] != '\\';
      inFields |= in[i] == ' ' && isPlain;
      if (inFields && isPlain && in[i] == '=' && i + 1 < end && in[i + 1] == '"') {
        i = closingQuote(i + 2);
      }
    }
    return Math.min(i, end);
  }

  private void skipBlanks() {
    while (at < end && isBlank(in[at])) {
      at++;
    }
  }

  private static boolean isBlank(byte c) {
    return c == ' ' || c == '\t' || c == 0;
  }

  private boolean is(char wanted) {
    return at < end && in[at] == wanted;
  }

  private boolean accept(char wanted) {
    boolean found = is(wanted);
    at += found ? 1 : 0;
    return found;
  }
}
