package io.infill.cli.sql;

import io.infill.sql.StatementSplitter;
import java.util.List;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Tells JLine when an entry is complete, and which word the cursor is in. */
final class EntryParser implements Parser {
  @Override
  public ParsedLine parse(String line, int cursor, ParseContext context) {
    if (context == ParseContext.ACCEPT_LINE && !StatementRunner.isBareCommand(line)) {
      StatementSplitter splitter = new StatementSplitter();
      splitter.feed(line);
      if (!splitter.isIdle()) {
        throw new EOFError(-1, -1, "The statement has no semicolon yet");
      }
    }
    int start = cursor;
    boolean isQuoted = line.chars().limit(cursor).filter(c -> c == '`').count() % 2 == 1;
    for (; start > 0 && (isQuoted || isInName(line.charAt(start - 1))); start--) {
      isQuoted ^= line.charAt(start - 1) == '`';
    }
    return new Word(line, cursor, line.substring(start, cursor));
  }

  /** A backslash means nothing in SQL. */
  @Override
  public boolean isEscapeChar(char c) {
    return false;
  }

  private static boolean isInName(char c) {
    return Character.isLetterOrDigit(c) || "_.*`".indexOf(c) >= 0;
  }

  private record Word(String line, int cursor, String word) implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }
}
