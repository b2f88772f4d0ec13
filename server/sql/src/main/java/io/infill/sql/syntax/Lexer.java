package io.infill.sql.syntax;

import io.infill.engine.InfillException;
import io.infill.fill.text.Span;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import java.util.BitSet;

/**
 * A cursor over the tokens of a statement, for every dialect. It is written by hand because it runs
 * for each statement, cached or not, and because a whole path is one token: that is what lets any
 * keyword or number be a level.
 */
public final class Lexer {
  private static final String ROOT = "root";

  static final BitSet NO_PRODUCTS = new BitSet(0);

  private final BitSet products;
  private final Script statement;
  private final String text;
  private final boolean hasPaths;
  private TokenKind kind = TokenKind.END_OF_TEXT;
  private int start;
  private int end;
  private int parameter = -1;

  /**
   * Stands on the first token at or after an index. Without paths, a star and a dot are tokens of
   * their own and double quotes hold a name, as in standard SQL.
   */
  public Lexer(Script statement, int index, boolean hasPaths) {
    this(statement, index, hasPaths, NO_PRODUCTS);
  }

  /** The stars at some indexes multiply, and are no part of a name. */
  Lexer(Script statement, int index, boolean hasPaths, BitSet products) {
    this.products = products;
    this.hasPaths = hasPaths;
    this.statement = statement;
    this.text = statement.text();
    this.end = index;
    next();
  }

  /** Returns whether a character only separates tokens. Pasted text brings the last two along. */
  public static boolean isSpace(char c) {
    return c == ' ' || Character.isWhitespace(c) || c == 0xA0 || c == 0xFEFF;
  }

  /** Removes the quotes around a text or a name, and halves the doubled ones inside. */
  public static String unquote(String quoted) {
    String quote = quoted.substring(0, 1);
    return quoted.substring(1, quoted.length() - 1).replace(quote + quote, quote);
  }

  /** Moves to the next token. */
  public void next() {
    start = skipSpace(end);
    end = start;
    parameter = statement.parameterAt(start);
    if (parameter >= 0 && start < text.length()) {
      end = charAt(start) == '?' ? start + 1 : ValueText.digitsEnd(text, start + 1);
      kind = statement.kinds().get(parameter).token;
    } else {
      kind = start == text.length() ? TokenKind.END_OF_TEXT : scan(text.charAt(start));
    }
  }

  /** Returns the index of the parameter that the token is, or -1. */
  public int parameter() {
    return parameter;
  }

  public TokenKind kind() {
    return kind;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** Returns the token as written. */
  public String text() {
    return text.substring(start, end);
  }

  /** Returns whether the token is this word, in any letter case. */
  public boolean is(String word) {
    return kind == TokenKind.WORD && spells(start, end, word);
  }

  /** Moves on if the token is of this kind, and returns whether it was. */
  public boolean accept(TokenKind wanted) {
    boolean found = kind == wanted;
    if (found) {
      next();
    }
    return found;
  }

  /** Moves past a token that must be of this kind. */
  public void expect(TokenKind wanted) {
    if (!accept(wanted)) {
      throw unexpected(wanted.description());
    }
  }

  /** Returns the syntax error for finding this token in place of something else. */
  public InfillException unexpected(String expected) {
    String found = kind == TokenKind.END_OF_TEXT ? kind.description() : ValueText.shown(text());
    return Source.syntaxError(statement, start, "expected " + expected + ", but found " + found);
  }

  private int skipSpace(int from) {
    int at = from;
    while (at < text.length()) {
      char c = text.charAt(at);
      if (isSpace(c)) {
        at++;
      } else if (c == '-' && charAt(at + 1) == '-') {
        int lineEnd = text.indexOf('\n', at);
        at = lineEnd < 0 ? text.length() : lineEnd;
      } else if (c == '/' && charAt(at + 1) == '*') {
        int close = text.indexOf("*/", at + 2);
        if (close < 0) {
          throw Source.syntaxError(statement, at, "this comment is not closed");
        }
        at = close + 2;
      } else {
        break;
      }
    }
    return at;
  }

  private TokenKind scan(char c) {
    char following = charAt(start + 1);
    if (!hasPaths && (c == '"' || c == '`')) {
      end = quotedEnd(start);
      return TokenKind.QUOTED;
    }
    if (c == '\'' || c == '"') {
      end = quotedEnd(start);
      return TokenKind.STRING;
    }
    if ((c == 'x' || c == 'X') && following == '\'') {
      end = quotedEnd(start + 1);
      return TokenKind.HEX;
    }
    if (isDigit(c) || (c == '.' && isDigit(following))) {
      return scanNumeral();
    }
    boolean startsName =
        c == '`' || (c == '*' && hasPaths && !products.get(start)) || isNameAt(start);
    return startsName ? scanName() : scanSymbol(c, following);
  }

  private TokenKind scanName() {
    if (hasPaths) {
      return scanPath();
    }
    while (isNameAt(end)) {
      end += Character.charCount(text.codePointAt(end));
    }
    return TokenKind.WORD;
  }

  private TokenKind scanNumeral() {
    int digitsEnd = ValueText.digitsEnd(text, start);
    end = digitsEnd - start == 4 ? TimeText.end(text, start) : start;
    if (end > start) {
      return TokenKind.DATETIME;
    }
    end = ValueText.numberEnd(text, start);
    TokenKind found = end == digitsEnd ? TokenKind.INTEGER : TokenKind.DECIMAL;
    if (found == TokenKind.INTEGER && isNameAt(end)) {
      end = Math.max(end, Span.end(text, start));
      found = TokenKind.DURATION;
    }
    boolean goesOn = isNameAt(end) || (charAt(end) == '.' && startsLevel(end + 1));
    return goesOn && digitsEnd > start ? scanName() : found;
  }

  private TokenKind scanPath() {
    int firstEnd = levelEnd(start, false);
    boolean rooted = spells(start, firstEnd, ROOT);
    end = firstEnd;
    while (charAt(end) == '.'
        && (startsLevel(end + 1) || (rooted && "%:".indexOf(charAt(end + 1)) >= 0))) {
      end = levelEnd(end + 1, rooted);
    }
    if (rooted || end > firstEnd) {
      return rooted ? TokenKind.ROOT_PATH : TokenKind.PATH;
    }
    return text.charAt(start) == '`' ? TokenKind.QUOTED : classifyLevel();
  }

  private TokenKind classifyLevel() {
    int star = start;
    while (star < end && text.charAt(star) != '*') {
      star++;
    }
    if (star == end || spells(start, star, "select")) {
      end = star;
      return TokenKind.WORD;
    }
    if (star == start && (end == start + 1 || spells(start + 1, end, "from"))) {
      end = start + 1;
      return TokenKind.STAR;
    }
    return TokenKind.PATH;
  }

  private boolean startsLevel(int at) {
    return isNameAt(at) || "*`\"".indexOf(charAt(at)) >= 0;
  }

  /** Below root, where no arithmetic can be meant, a level may hold what IoTDB 0.12 allows. */
  private int levelEnd(int from, boolean lenient) {
    if (charAt(from) == '`' || charAt(from) == '"') {
      return quotedEnd(from);
    }
    int at = from;
    while (true) {
      char c = charAt(at);
      if (c == '$' && charAt(at + 1) == '{' && charAt(ValueText.digitsEnd(text, at + 2)) == '}') {
        at = ValueText.digitsEnd(text, at + 2) + 1; // A level of the source, in SELECT INTO.
      } else if (isNameAt(at)) {
        at += Character.isHighSurrogate(c) ? 2 : 1;
      } else if ((c == '*' && !products.get(at))
          || (lenient && ("%:{}".indexOf(c) >= 0 || (c == '-' && isNameAt(at + 1))))) {
        at++;
      } else {
        return at;
      }
    }
  }

  private int quotedEnd(int open) {
    int close = closingQuote(text, open);
    if (close < 0) {
      throw Source.syntaxError(
          statement, open, "this quote (" + text.charAt(open) + ") is not closed");
    }
    return close + 1;
  }

  /** Returns the index of the quote that closes the one at an index, or -1. */
  static int closingQuote(String text, int open) {
    char quote = text.charAt(open);
    int close = text.indexOf(quote, open + 1);
    while (close >= 0 && close + 1 < text.length() && text.charAt(close + 1) == quote) {
      close = text.indexOf(quote, close + 2);
    }
    return close;
  }

  private TokenKind scanSymbol(char c, char following) {
    end = start + Character.charCount(text.codePointAt(start));
    return switch (c) {
      case '(' -> TokenKind.OPEN;
      case ')' -> TokenKind.CLOSE;
      case '[' -> TokenKind.OPEN_SQUARE;
      case ']' -> TokenKind.CLOSE_SQUARE;
      case ',' -> TokenKind.COMMA;
      case '.' -> TokenKind.DOT;
      case '*' -> TokenKind.STAR;
      case ';' -> TokenKind.SEMICOLON;
      case '+' -> TokenKind.PLUS;
      case '-' -> TokenKind.MINUS;
      case '/' -> TokenKind.SLASH;
      case '%' -> TokenKind.PERCENT;
      case '=' -> pair('=', TokenKind.EQ, TokenKind.EQ);
      case '!' -> pair('=', TokenKind.NE, TokenKind.BANG);
      case '>' -> pair('=', TokenKind.GE, TokenKind.GT);
      case '<' ->
          following == '>'
              ? pair('>', TokenKind.NE, TokenKind.LT)
              : pair('=', TokenKind.LE, TokenKind.LT);
      case '&' -> pair('&', TokenKind.DOUBLE_AMPERSAND, TokenKind.DOUBLE_AMPERSAND);
      case '|' -> pair('|', TokenKind.DOUBLE_BAR, TokenKind.DOUBLE_BAR);
      case ':' -> pair(':', TokenKind.DOUBLE_COLON, TokenKind.STRAY);
      default -> TokenKind.STRAY;
    };
  }

  private TokenKind pair(char second, TokenKind both, TokenKind alone) {
    if (charAt(end) != second) {
      return alone;
    }
    end++;
    return both;
  }

  private boolean isNameAt(int at) {
    char c = charAt(at);
    if (c < 0x80) {
      int lower = c | 0x20;
      return (lower >= 'a' && lower <= 'z') || isDigit(c) || c == '_' || "@#$".indexOf(c) >= 0;
    }
    int codePoint = text.codePointAt(at);
    return Character.isUnicodeIdentifierPart(codePoint)
        && !Character.isIdentifierIgnorable(codePoint);
  }

  private boolean spells(int from, int to, String word) {
    return to - from == word.length() && text.regionMatches(true, from, word, 0, word.length());
  }

  private char charAt(int at) {
    return at < text.length() ? text.charAt(at) : 0;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
