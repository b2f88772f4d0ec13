package io.infill.sql.syntax;

import io.infill.fill.text.Span;
import io.infill.fill.text.ValueText;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/**
 * Parts a keyword from the number before it, as in {@code x > 6group by}. Such a token is also a
 * legal name, so this is only for a statement that does not parse as it is.
 */
public final class JoinedWords {
  private JoinedWords() {}

  /** Returns the statement with a space in each such token, if it has one. */
  public static Optional<Script> parted(Tokens tokens, Collection<String> keywords) {
    Script statement = tokens.statement();
    StringBuilder parted = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < tokens.size(); i++) {
      TokenKind kind = tokens.kind(i);
      boolean mayJoin = kind == TokenKind.WORD || kind == TokenKind.PATH;
      int cut = mayJoin ? cut(tokens.text(i), keywords) : 0;
      if (cut > 0) {
        int at = tokens.lexerAt(i).start() + cut;
        parted.append(statement.text(), copied, at).append(' ');
        copied = at;
      }
    }
    String text = parted.append(statement.text(), copied, statement.text().length()).toString();
    return copied == 0 ? Optional.empty() : Optional.of(statement.spaced(text));
  }

  private static int cut(String word, Collection<String> keywords) {
    if (ValueText.digitsEnd(word, 0) > 0) {
      for (int end : new int[] {ValueText.numberEnd(word, 0), Span.end(word, 0)}) {
        if (keywords.contains(word.substring(end).toUpperCase(Locale.ROOT))) {
          return end;
        }
      }
    }
    return 0;
  }
}
