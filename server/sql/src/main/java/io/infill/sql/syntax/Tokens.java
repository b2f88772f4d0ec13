package io.infill.sql.syntax;

import io.infill.engine.InfillException;
import io.infill.sql.ScriptStatement;
import io.infill.sql.SqlExecutor;
import java.util.Arrays;

/**
 * The tokens of one statement. An IN list is one token, and so are all the rows of an INSERT: they
 * cost the parser nothing, however long they are.
 */
public final class Tokens {
  /** The most tokens in a statement. */
  public static final int MAX_TOKENS = 500_000;

  /** The deepest that brackets nest; it bounds every recursion over a statement. */
  public static final int MAX_DEPTH = 256;

  private static final int FIRST_CAPACITY = 24;

  private final ScriptStatement statement;
  private final Lexicon lexicon;
  private TokenKind[] kinds = new TokenKind[FIRST_CAPACITY];
  private char[] types = new char[FIRST_CAPACITY];
  private int[] starts = new int[FIRST_CAPACITY];
  private int[] ends = new int[FIRST_CAPACITY];
  private int size;

  /** Scans a statement; refuses one that passes a limit. */
  public Tokens(ScriptStatement statement, Lexicon lexicon) {
    this.statement = statement;
    this.lexicon = lexicon;
    if (statement.text().length() > SqlExecutor.MAX_STATEMENT_LENGTH) {
      throw tooLarge(SqlExecutor.MAX_STATEMENT_LENGTH + " characters");
    }
    scan(new Lexer(statement, 0, lexicon.hasPaths()));
  }

  private void scan(Lexer lexer) {
    int depth = 0;
    while (lexer.kind() != TokenKind.END_OF_TEXT) {
      TokenKind kind = lexer.kind();
      add(kind, lexer.start(), lexer.end());
      depth += kind == TokenKind.OPEN ? 1 : kind == TokenKind.CLOSE && depth > 0 ? -1 : 0;
      if (depth > MAX_DEPTH) {
        throw tooLarge(MAX_DEPTH + " nested brackets");
      }
      lexer.next();
      if (kind == TokenKind.OPEN && is(size - 2, "IN") && !lexer.is("SELECT")) {
        foldList(lexer);
      } else if (depth == 0 && is(size - 1, "VALUES") && is(0, "INSERT")) {
        add(TokenKind.ROW_LIST, lexer.start(), statement.text().length());
        return;
      }
    }
  }

  private void foldList(Lexer lexer) {
    int start = lexer.start();
    for (int open = 0; lexer.kind() != TokenKind.END_OF_TEXT; lexer.next()) {
      open += lexer.kind() == TokenKind.OPEN ? 1 : lexer.kind() == TokenKind.CLOSE ? -1 : 0;
      if (open < 0) {
        break;
      }
    }
    add(TokenKind.LIST, start, lexer.start());
  }

  private void add(TokenKind kind, int start, int end) {
    if (size == MAX_TOKENS) {
      throw tooLarge(MAX_TOKENS + " tokens outside VALUES and IN lists");
    }
    if (size == kinds.length) {
      kinds = Arrays.copyOf(kinds, size * 2);
      types = Arrays.copyOf(types, size * 2);
      starts = Arrays.copyOf(starts, size * 2);
      ends = Arrays.copyOf(ends, size * 2);
    }
    kinds[size] = kind;
    types[size] = lexicon.typeOf(kind, statement.text(), start, end);
    starts[size] = start;
    ends[size++] = end;
  }

  public ScriptStatement statement() {
    return statement;
  }

  public int size() {
    return size;
  }

  /** Returns the kind of a token; END_OF_TEXT for an index at which there is none. */
  public TokenKind kind(int token) {
    return token >= 0 && token < size ? kinds[token] : TokenKind.END_OF_TEXT;
  }

  /** Returns a token as written. */
  public String text(int token) {
    return statement.text().substring(starts[token], ends[token]);
  }

  /** Returns whether there is a token at this index, and it is this word in any letter case. */
  public boolean is(int token, String word) {
    return kind(token) == TokenKind.WORD
        && ends[token] - starts[token] == word.length()
        && statement.text().regionMatches(true, starts[token], word, 0, word.length());
  }

  /** Returns a lexer that stands on a token, or inside a folded one. */
  public Lexer lexerAt(int token) {
    return new Lexer(statement, starts[token], lexicon.hasPaths());
  }

  /** Returns a syntax error that points at a token. */
  public InfillException syntaxError(int token, String why) {
    return Source.syntaxError(statement, startOf(token), why);
  }

  /** Returns the refusal of a feature, which points at a token. */
  public InfillException unsupported(int token, String what) {
    return Source.unsupported(statement, startOf(token), what);
  }

  /** The grammar's number for each token, as a string. A parse depends on nothing else. */
  String shape() {
    return new String(types, 0, size);
  }

  Lexicon lexicon() {
    return lexicon;
  }

  private int startOf(int token) {
    return token < size ? starts[token] : size == 0 ? 0 : ends[size - 1];
  }

  private static InfillException tooLarge(String limit) {
    return new InfillException(
        InfillException.Kind.LIMIT, "The statement passes the limit of " + limit);
  }
}
