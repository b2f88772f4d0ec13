package io.infill.sql.syntax;

import io.infill.engine.InfillException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tokens of one statement. An IN list is one token, and so are all the rows of an INSERT: they
 * cost the parser nothing, however long they are.
 */
public final class Tokens {
  /** The most characters in a statement. */
  public static final int MAX_LENGTH = 32 << 20;

  /** The most tokens in a statement. */
  public static final int MAX_TOKENS = 500_000;

  /** The deepest that brackets nest; it bounds every recursion over a statement. */
  public static final int MAX_DEPTH = 256;

  /** The deepest that brackets and CASEs nest together in tables, and CASEs on paths. */
  private static final int MAX_NESTING = 128;

  private static final int FIRST_CAPACITY = 24;

  /** What SHOW lists of paths and tables alike. In brackets, such a statement is a subquery. */
  private static final List<String> SHOWN = List.of("GAPS", "SILENT", "STEPS", "MARKS", "BAD");

  /** The words after which END is a name, and those before which CASE is one on paths. */
  private static final List<String> BEFORE_VALUE =
      List.of(
          "CASE", "WHEN", "THEN", "ELSE", "AND", "OR", "NOT", "BETWEEN", "LIKE", "REGEXP", "FROM");

  private static final List<String> AFTER_VALUE =
      List.of(
          "FROM", "AS", "INTO", "AND", "OR", "NOT", "IS", "IN", "LIKE", "BETWEEN", "THEN", "ELSE",
          "END");

  private final BitSet products;

  private final Script statement;
  private final Lexicon lexicon;
  private TokenKind[] kinds = new TokenKind[FIRST_CAPACITY];
  private char[] types = new char[FIRST_CAPACITY];
  private int[] starts = new int[FIRST_CAPACITY];
  private int[] ends = new int[FIRST_CAPACITY];
  private int size;

  /** Scans a statement; refuses one that passes a limit. */
  public Tokens(Script statement, Lexicon lexicon) {
    this(statement, lexicon, Lexer.NO_PRODUCTS);
  }

  private Tokens(Script statement, Lexicon lexicon, BitSet products) {
    this.products = products;
    this.statement = statement;
    this.lexicon = lexicon;
    if (statement.text().length() > MAX_LENGTH) {
      throw tooLarge(MAX_LENGTH + " characters");
    }
    scan(new Lexer(statement, 0, lexicon.hasPaths(), products));
    nest();
  }

  BitSet products() {
    return products;
  }

  /** Scans the statement again, with the stars at some indexes as operators. */
  Tokens withProducts(BitSet stars) {
    return new Tokens(statement, lexicon, stars);
  }

  /** Scans the statement again, with the keyword at a token as a plain name. */
  public Tokens withName(int token) {
    Tokens again = new Tokens(statement, lexicon, products);
    again.types[token] = lexicon.typeOf(TokenKind.WORD);
    return again;
  }

  /** Refuses what nests too deeply to parse. On paths, CASE is a name unless it starts a choice. */
  private void nest() {
    boolean onPaths = lexicon.hasPaths();
    int lastWhen = -1;
    int cases = 0;
    int brackets = 0;
    for (int i = 0; i < size; i++) {
      brackets += nesting(kinds[i]);
      if (is(i, "CASE")) {
        lastWhen = onPaths && lastWhen < i ? nextWhen(i) : lastWhen;
        boolean isName = onPaths && (lastWhen == size || !startsValue(i + 1));
        types[i] = isName ? lexicon.typeOf(TokenKind.WORD) : types[i];
        cases += isName ? 0 : 1;
      } else if (cases > 0 && is(i, "END") && endsValue(i - 1)) {
        cases--;
      }
      if (cases + (onPaths ? 0 : brackets) > MAX_NESTING) {
        throw tooLarge(MAX_NESTING + " nested brackets and CASEs");
      }
    }
  }

  private int nextWhen(int token) {
    int next = token + 1;
    while (next < size && !is(next, "WHEN")) {
      next++;
    }
    return next;
  }

  private boolean startsValue(int token) {
    return switch (kind(token)) {
      case OPEN, MINUS, QUOTED, PATH, ROOT_PATH, STRING, HEX, INTEGER, DECIMAL, DATETIME -> true;
      case WORD -> AFTER_VALUE.stream().noneMatch(word -> is(token, word));
      default -> false;
    };
  }

  private boolean endsValue(int token) {
    return switch (kind(token)) {
      case CLOSE, QUOTED, PATH, ROOT_PATH, STRING, HEX, INTEGER, DECIMAL, DURATION, DATETIME ->
          true;
      case WORD -> BEFORE_VALUE.stream().noneMatch(word -> is(token, word));
      default -> false;
    };
  }

  /** Returns the text of a folded query as a statement, which knows its place in this one. */
  public Script part(int token) {
    Place place = Source.place(statement, starts[token]);
    return statement.part(starts[token], ends[token], place.line(), place.column());
  }

  /** Returns whether the query at which the lexer stands reads paths. */
  private boolean readsPaths(Lexer lexer) {
    Lexer ahead = new Lexer(statement, lexer.start(), false);
    for (int open = 0; open >= 0 && ahead.kind() != TokenKind.END_OF_TEXT; ) {
      open += ahead.kind() == TokenKind.OPEN ? 1 : ahead.kind() == TokenKind.CLOSE ? -1 : 0;
      boolean from = open == 0 && ahead.is("FROM");
      ahead.next();
      if (from) {
        return ahead.is("root");
      }
    }
    return false;
  }

  /** Returns whether a SHOW of paths or of a table starts at a token. */
  public boolean shows(int token) {
    return is(token, "SHOW") && SHOWN.stream().anyMatch(word -> is(token + 1, word));
  }

  private boolean shows(Lexer lexer) {
    Lexer ahead = new Lexer(statement, lexer.end(), false);
    return SHOWN.stream().anyMatch(ahead::is);
  }

  private void scan(Lexer lexer) {
    int depth = 0;
    while (lexer.kind() != TokenKind.END_OF_TEXT) {
      if (!lexicon.hasPaths()
          && size > 0
          && mayHoldPaths(depth)
          && (lexer.is("SELECT") ? readsPaths(lexer) : lexer.is("SHOW") && shows(lexer))) {
        fold(lexer, TokenKind.PATH_QUERY);
        continue;
      }
      TokenKind kind = lexer.kind();
      add(kind, lexer.start(), lexer.end());
      depth += kind == TokenKind.OPEN ? 1 : kind == TokenKind.CLOSE && depth > 0 ? -1 : 0;
      if (depth > MAX_DEPTH) {
        throw tooLarge(MAX_DEPTH + " nested brackets");
      }
      lexer.next();
      if (kind == TokenKind.OPEN
          && is(size - 2, "IN")
          && !lexer.is("SELECT")
          && !lexer.is("WITH")) {
        fold(lexer, TokenKind.LIST);
      } else if (depth == 0 && is(size - 1, "VALUES") && is(0, "INSERT")) {
        add(TokenKind.ROW_LIST, lexer.start(), statement.text().length());
        return;
      }
    }
  }

  private boolean mayHoldPaths(int depth) {
    return kind(size - 1) == TokenKind.OPEN || (depth == 0 && is(0, "INSERT"));
  }

  /**
   * Takes all up to the bracket that closes the one before. A window's range closes either kind.
   */
  private void fold(Lexer lexer, TokenKind as) {
    int start = lexer.start();
    for (int open = 0; lexer.kind() != TokenKind.END_OF_TEXT; lexer.next()) {
      open += nesting(lexer.kind());
      if (open < 0) {
        break;
      }
    }
    add(as, start, lexer.start());
  }

  /** Returns 1 for a bracket that opens, -1 for one that closes, and else 0. */
  public static int nesting(TokenKind kind) {
    return switch (kind) {
      case OPEN, OPEN_SQUARE -> 1;
      case CLOSE, CLOSE_SQUARE -> -1;
      default -> 0;
    };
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
    String word = kind == TokenKind.WORD ? wordAt(start) : null;
    types[size] =
        word != null ? lexicon.typeOf(word) : lexicon.typeOf(kind, statement.text(), start, end);
    starts[size] = start;
    ends[size++] = end;
  }

  /** Returns the keyword that a parameter stands for, which is NULL, TRUE or FALSE. */
  private @Nullable String wordAt(int start) {
    int parameter = statement.parameterAt(start);
    return parameter < 0 ? null : statement.kinds().get(parameter).name();
  }

  /**
   * Returns the index of the parameter that a token is, or that a folded one starts with; or -1.
   */
  public int parameter(int token) {
    return statement.parameterAt(starts[token]);
  }

  /** Returns what is equal for two lists of members only if they have the same values. */
  String listKey(int token) {
    return statement.kinds().isEmpty()
        ? text(token)
        : text(token).indexOf('?') < 0
            ? text(token)
            : (statement.offset() + starts[token]) + " " + text(token);
  }

  public Script statement() {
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
    if (kind(token) == TokenKind.WORD && parameter(token) >= 0) {
      return word.equalsIgnoreCase(wordAt(starts[token]));
    }
    return kind(token) == TokenKind.WORD
        && ends[token] - starts[token] == word.length()
        && statement.text().regionMatches(true, starts[token], word, 0, word.length());
  }

  /** Returns a lexer that stands on a token, or inside a folded one. */
  public Lexer lexerAt(int token) {
    return new Lexer(statement, starts[token], lexicon.hasPaths(), products);
  }

  /** Returns a syntax error that points at a token. */
  public InfillException syntaxError(int token, String why) {
    return Source.syntaxError(statement, startOf(token), why);
  }

  /** Returns the refusal of a feature, which points at a token. */
  public InfillException unsupported(int token, String what) {
    return Source.unsupported(statement, startOf(token), what);
  }

  /** Returns a failure that also points at a token, unless it points somewhere already. */
  public InfillException blame(int token, InfillException failure) {
    return Source.blame(statement, startOf(token), failure);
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

  static InfillException tooLarge(String limit) {
    return new InfillException(
        InfillException.Kind.LIMIT, "The statement passes the limit of " + limit);
  }
}
