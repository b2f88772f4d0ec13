package io.infill.files.source;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The records of a CSV file, split where they lie in the buffer: most of an import's time is spent
 * here. After a stray quote, reading starts again on the next line.
 */
public final class CsvRows extends GridRows {
  private static final int MAX_CELL = Row.MAX_CHARS / 2;
  private static final int INCOMPLETE = -1;
  private static final int MALFORMED = -2;

  private final TextBuffer text;
  private final char separator;
  private Optional<TimeTemplate> template = Optional.empty();
  private long templateLine;
  private int innerLines;
  private int rawStart;
  private int rawEnd;
  private @Nullable String malformed;

  /** Reads cells that one character separates. */
  public CsvRows(Decoding text, char separator) throws IOException {
    this(new TextBuffer(text), separator);
  }

  /** Does the same for a text that is no file. */
  public CsvRows(Reader reader, char separator) {
    this(new TextBuffer(reader, new HeapUse()), separator);
  }

  private CsvRows(TextBuffer text, char separator) {
    this.text = text;
    this.separator = separator;
  }

  @Override
  public boolean next() throws IOException {
    int outcome = read();
    if (outcome == MALFORMED) {
      recover();
    }
    return outcome != INCOMPLETE;
  }

  private int read() throws IOException {
    while (text.start < text.end || !text.isLast) {
      int end = split(text.chars, text.start);
      int after = end < 0 ? end : text.afterLineEnd(end);
      if (after >= 0) {
        malformed = null;
        rawStart = text.start;
        rawEnd = end;
        text.start = after;
        text.line += 1 + innerLines;
      }
      if (after != INCOMPLETE) {
        return after;
      }
      text.extend();
    }
    return INCOMPLETE;
  }

  /** Returns the index of the record's line end. */
  private int split(char[] chars, int start) {
    row.begin(text.line);
    innerLines = 0;
    char mark = separator;
    for (int at = start; ; at++) {
      int from = at;
      char c = chars[at];
      while (c != mark && (c > '"' || (c != '\n' && c != '\r' && c != '"'))) {
        c = chars[++at];
      }
      if (c != '"') {
        row.addSlice(chars, from, at, false);
      } else {
        at = skipBlanks(chars, from) == at ? quoted(chars, at + 1) : withInnerQuote(chars, from);
      }
      if (at < 0 || chars[at] != mark) {
        return at;
      }
    }
  }

  private int withInnerQuote(char[] chars, int from) {
    int at = from;
    while (!endsCell(chars[at])) {
      at++;
    }
    row.addSlice(chars, from, at, false);
    return at;
  }

  private int quoted(char[] chars, int from) {
    boolean hasQuotes = false;
    int at = from;
    for (; at < text.end && (chars[at] != '"' || chars[at + 1] == '"'); at++) {
      if (chars[at] == '"') {
        hasQuotes = true;
        at++;
      } else if (TextBuffer.endsLine(chars[at - 1], chars[at])) {
        innerLines++;
      }
    }
    if (at >= text.end) {
      return text.isLast || at - from > MAX_CELL ? MALFORMED : INCOMPLETE;
    }
    if (hasQuotes) {
      row.add(new String(chars, from, at - from).replace("\"\"", "\""), true);
    } else {
      row.addSlice(chars, from, at, true);
    }
    at = skipBlanks(chars, at + 1);
    return endsCell(chars[at]) ? at : MALFORMED;
  }

  private boolean endsCell(char c) {
    return c == separator || c == '\n' || c == '\r';
  }

  private int skipBlanks(char[] chars, int from) {
    int at = from;
    while (chars[at] <= ' ' && !endsCell(chars[at])) {
      at++;
    }
    return at;
  }

  /** Tries the row's first line again as IoTDB writes it, with a backslash before a quote. */
  private void recover() throws IOException {
    row.begin(text.line);
    String line = Objects.requireNonNull(text.readLine());
    malformed = line;
    CsvRows again = new CsvRows(new StringReader(line.replace("\\\"", "\"\"")), separator);
    if (line.contains("\\\"") && again.read() >= 0) {
      for (int i = 0; i < again.row.size(); i++) {
        row.add(again.row.cell(i));
      }
    } else {
      row.spoil(
          "a quote is not closed within %s characters, or text follows the closing quote"
              .formatted(MAX_CELL));
    }
  }

  @Override
  public boolean readAlike(AlikeRows alike, Stamp stamp, long most) throws IOException {
    if (templateLine != row.line()) {
      templateLine = row.line();
      template = template(alike.timeCells(), stamp);
    }
    if (template.isPresent()) {
      alike.read(text, separator, template.get(), most);
    }
    return template.isPresent() && alike.size() > 0;
  }

  private Optional<TimeTemplate> template(int timeCells, Stamp stamp) {
    int end = rawStart;
    for (int cells = 0; end < rawEnd && (text.chars[end] != separator || ++cells < timeCells); ) {
      end++;
    }
    String time = new String(text.chars, rawStart, end - rawStart);
    // A separator within quotes would have been taken for the end of the time.
    long quotes = time.chars().filter(c -> c == '"').count();
    boolean isSure =
        malformed == null && innerLines == 0 && (quotes == 0 || (quotes == 2 && timeCells == 1));
    return isSure ? TimeTemplate.of(time, separator, stamp) : Optional.empty();
  }

  @Override
  public String raw() {
    return malformed != null ? malformed : new String(text.chars, rawStart, rawEnd - rawStart);
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
