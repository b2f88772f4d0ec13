package io.infill.sql.syntax;

import io.infill.engine.InfillException;
import io.infill.engine.SeriesPath;
import io.infill.fill.text.Choices;
import java.util.List;
import java.util.function.Supplier;

/** The names and constants that one text puts into a cached statement, by their token's index. */
public record Arguments(Tokens tokens, Literals literals) {
  /** The index of a part that was left out. */
  public static final int ABSENT = -1;

  /** Returns a name or a text without its quotes. */
  public String name(int token) {
    if (tokens.parameter(token) >= 0) {
      return literals.parameter(tokens.parameter(token)).text();
    }
    TokenKind kind = tokens.kind(token);
    String text = tokens.text(token);
    return kind == TokenKind.QUOTED || kind == TokenKind.STRING ? Lexer.unquote(text) : text;
  }

  /** Returns a name that must be a single level of a path. */
  public String level(int token) {
    TokenKind kind = tokens.kind(token);
    String name = name(token);
    boolean quoted = kind == TokenKind.QUOTED || kind == TokenKind.STRING;
    if (!quoted && (kind == TokenKind.PATH || name.contains("."))) {
      throw tokens.syntaxError(token, "a name with a dot or a star must be put in back-quotes");
    }
    return name;
  }

  /** Returns a path or a part of one, as the engine reads it. */
  public String path(int token) {
    String text = tokens.text(token);
    if (text.startsWith("'") || tokens.parameter(token) >= 0) {
      throw tokens.unsupported(token, "A constant in place of a series");
    }
    return text.indexOf('"') < 0 ? text : withBackQuotes(text);
  }

  public List<String> paths(List<Integer> pathTokens) {
    return pathTokens.size() == 1
        ? List.of(path(pathTokens.get(0)))
        : pathTokens.stream().map(this::path).toList();
  }

  /** Returns the constant that starts at a token. */
  public Constant constant(int token) {
    return literals.read(tokens.lexerAt(token));
  }

  public long time(int token) {
    return literals.time(constant(token));
  }

  /** Returns a number that is not negative, or a default if the token is {@link #ABSENT}. */
  public long count(int token, String what, long otherwise) {
    long count = token == ABSENT ? otherwise : literals.integer(constant(token), what);
    if (count < 0) {
      throw new InfillException(
          InfillException.Kind.INVALID, "The " + what + " must not be negative, but is " + count);
    }
    return count;
  }

  /** Reads what starts at a token, so that a mistake in it points there. */
  public <T> T at(int token, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (InfillException e) {
      throw tokens.blame(token, e);
    }
  }

  /** Returns the constant of an enum that the word at a token names. */
  public <E extends Enum<E>> E pick(int token, String what, E[] choices) {
    return at(token, () -> Choices.pick(what, name(token), choices));
  }

  /** IoTDB 0.12 puts an odd level in double quotes. */
  private static String withBackQuotes(String path) {
    StringBuilder out = new StringBuilder();
    for (int at = 0; at < path.length(); ) {
      char c = path.charAt(at);
      int end = c == '"' || c == '`' ? Lexer.closingQuote(path, at) + 1 : at + 1;
      String part = path.substring(at, end);
      out.append(c == '"' ? SeriesPath.quote(Lexer.unquote(part)) : part);
      at = end;
    }
    return out.toString();
  }
}
